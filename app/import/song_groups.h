// Sorts the tracks of one folder into songs, some of which have stems.
#pragma once

#include "app/analysis/song_files.h"

/// Starts zeroed. `at` is to be freed.
typedef struct {
  SongFiles* at;
  int count;
} Songs;

/// The paths must outlast the songs. `is_whole` says that they are all that the folder holds.
bool songs_add_tracks(Songs* songs, char* const* paths, int count, bool is_whole, Error* error);
