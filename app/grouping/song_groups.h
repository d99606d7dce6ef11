// Sorts the tracks of one folder into songs, some of which have stems. Their names and lengths
// propose, and their sound decides.
#pragma once

#include "app/grouping/known_files.h"
#include "base/log.h"

/// Starts zeroed, but for the first three.
typedef struct {
  Log log;
  const KnownFiles* known;  ///< which need not be heard again; or NULL
  const char* tracks;       ///< the folder for dropped files, whose name is no title; or NULL
  SongFiles* at;
  int count;
} Songs;

/// The paths must outlast the songs. `is_whole` says that they are all that the folder holds.
bool songs_add_tracks(Songs* songs, char* const* paths, int count, bool is_whole, Error* error);

/// Makes one song of some files, whatever they are like.
void song_of_files(char* const* paths, int count, SongFiles* song);

void songs_free(Songs* songs);
