// The recordings among the dropped tracks that no song has.
#pragma once

#include "app/edit/list_text.h"

/// Starts zeroed. Its paths are to be freed.
typedef struct {
  Paths paths;
  uint64_t bytes;
} UnusedTracks;

/// By the list's library, and by every list in its folder. It fails if any text there seems to be a
/// list that cannot be read.
bool unused_tracks_find(const ListText* text, UnusedTracks* unused, Error* error);
