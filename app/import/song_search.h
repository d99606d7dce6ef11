// Finds the songs in some files and folders.
#pragma once

#include "app/import/song_groups.h"
#include "base/log.h"
#include "system/folder.h"

/// Starts zeroed, but for its log.
typedef struct {
  Log log;
  Songs songs;
  Paths paths;  ///< that they point to
} SongSearch;

/// Logs each that has none or cannot be read, and then returns false, but goes on.
bool song_search(SongSearch* search, char* const* paths, int count);

void song_search_free(SongSearch* search);
