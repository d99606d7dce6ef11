// What the Stage view shows, as docs/api.md has it. The supervisor's lock must be held.
#pragma once

#include "app/server/supervisor.h"

/// Each status port by its symbol.
void stage_describe_status(const Supervisor* supervisor, cJSON* object);

/// `unsaved` says why the memory cannot be written, or is empty.
cJSON* stage_describe(const Supervisor* supervisor, const char* unsaved);
