// Finds the songs in some files and folders.
#pragma once

#include "app/grouping/song_groups.h"
#include "base/log.h"
#include "system/folder.h"

/// Starts zeroed, but for the first three of its songs.
typedef struct {
  Songs songs;
  const char* list;  ///< into whose tracks zips are opened; or NULL
  Paths paths;       ///< that the songs point to
  Paths lyrics;      ///< the files of those that it has come across
  Paths placed;      ///< the files and folders that have just been put among those tracks
} SongSearch;

/// Logs each that has none or cannot be read, and then returns false, but goes on. It also logs any
/// other file that it leaves out.
bool song_search(SongSearch* search, char* const* paths, int count);

void song_search_free(SongSearch* search);
