// Finds each of a song's files its kind, and what in them is not for the hall: a click, a guide or
// timecode, as a stem or on one side of a file.
#pragma once

#include "app/analysis/click_beats.h"
#include "app/analysis/song_files.h"

/// Starts zeroed. The grid is to be freed.
typedef struct {
  bool has_click;    ///< that goes to the ears
  ClickBeats click;  ///< of the longest that keeps time
} Ears;

/// Hears any file that has not been heard, sets their routing, and puts first the one that is to be
/// the clip.
bool ears_find(SongFiles* files, double hint_bpm, Ears* ears, Error* error);
