// What the Setup view shows, as docs/api.md has it.
#pragma once

#include "app/supervisor/supervisor.h"

cJSON* setup_describe(const Supervisor* supervisor);
