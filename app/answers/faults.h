// What is wrong, in words for the stage.
#pragma once

#include "app/supervisor/supervisor.h"

/// Those that the supervisor does not know of. Each may be empty.
typedef struct {
  Error unsaved;  ///< why the settings cannot be written
  Error unread;   ///< what became of the last run's
  Error osc;
} AppFaults;

/// Adds `faults`, which spoil the gig now, and `warnings`.
void faults_describe(const Supervisor* supervisor, const AppFaults* others, cJSON* stage);
