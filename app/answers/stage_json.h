// What the Stage view shows, as docs/api.md has it.
#pragma once

#include "app/answers/faults.h"
#include "app/sets/stage_lyrics.h"

/// Each status port by its symbol.
void stage_describe_status(const Supervisor* supervisor, cJSON* object);

cJSON* stage_describe(const Supervisor* supervisor, const SongWords* words,
                      const AppFaults* faults);
