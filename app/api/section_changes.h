// The changes to a song's sections, its order and its sends, as docs/api.md has them.
#pragma once

#include "app/edit/song_grid.h"
#include "app/json/json.h"

/// One field of a change to a song.
typedef struct {
  ListText* text;  ///< that it belongs in, which may be the library,
  int song;        ///< and the song's number there
  const cJSON* value;
  const SongGrid* grid;  ///< the song as it was before any
  ListText* list;        ///< the one that is open,
  int number;            ///< and the same
} Field;

bool change_sections(Field field, Error* error);
bool change_order(Field field, Error* error);
bool change_sends(Field field, Error* error);
