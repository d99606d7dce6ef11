// What is wrong, in words for the stage.
#pragma once

#include "app/supervisor/supervisor.h"

/// Those that the supervisor does not know of. Each may be empty.
typedef struct {
  LoadError unsaved;  ///< why the memory cannot be written
  LoadError unread;   ///< what became of the last run's
  LoadError osc;
} AppFaults;

/// Adds `faults`, which spoil the gig now, and `warnings`. The supervisor's lock must be held.
void faults_describe(const Supervisor* supervisor, const AppFaults* others, cJSON* stage);
