// What the Set view shows, as docs/api.md has it.
#pragma once

#include "app/analysis/doubt.h"
#include "app/json/json.h"
#include "app/sets/importer.h"
#include "app/sets/song_checks.h"

cJSON* set_describe(const OpenList* list, const SongChecks* checks);

void set_describe_song(const ListedSong* song, const SongGrid* grid, const SongFacts* facts,
                       cJSON* object);

/// Adds to a song's object.
void set_describe_doubt(const Doubt* doubt, const SongGrid* grid, cJSON* song);

void set_describe_sections(const Section* sections, int count, cJSON* array);

/// Its name and path.
void set_describe_file(const char* path, cJSON* object);

cJSON* set_describe_import(const ImportNews* news);

/// By its name in the API.
bool json_read_kind(const cJSON* value, StemKind* kind, Error* error);
