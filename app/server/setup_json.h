// What the Setup view shows, as docs/api.md has it.
#pragma once

#include "app/supervisor/supervisor.h"

/// The supervisor's lock must be held.
cJSON* setup_describe(const Supervisor* supervisor);

/// The table of controls, and the roles that pads can have.
void setup_describe_controls(cJSON* object);
