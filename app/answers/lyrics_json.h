// A song's lyrics, as docs/api.md has them.
#pragma once

#include "app/json/json.h"
#include "app/sets/stage_lyrics.h"
#include "session/section_row.h"

/// For the stage: this line and the next. `row` is NULL unless the player has their song.
void lyrics_describe_present(const SongWords* words, const SectionRow* row, cJSON* object);

/// For the Set view: the whole file, which it reads. This is work for a job.
void lyrics_describe_file(const char* list_path, const ListedSong* song, cJSON* object);
