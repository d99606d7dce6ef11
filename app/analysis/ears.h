// Finds what in a song's files is meant only for the band's ears: a click or a guide, as a stem or
// on one side of a file.
#pragma once

#include "app/analysis/click_beats.h"
#include "app/analysis/song_files.h"

/// Starts zeroed. The grid is to be freed.
typedef struct {
  bool has_click;    ///< that goes to the ears
  ClickBeats click;  ///< of the longest that keeps time
} Ears;

/// Sets the files' routing, and puts first the one that is to be the clip.
bool ears_find(SongFiles* files, double hint_bpm, Ears* ears, Error* error);
