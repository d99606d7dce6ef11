// How a song lies in its recording: which beat is bar 1, and how many are played before it.
#pragma once

#include "app/analysis/beat_grid.h"
#include "clip/clip.h"

/// Starts zeroed. The grid is to be freed.
typedef struct {
  BeatGrid grid;  ///< from the first beat that is played
  int pickup;     ///< the number of those before bar 1
} Timing;

enum { FARTHEST_MOVE = 10000, MOST_BEATS_A_BAR = 16 };

// Each of these fills an empty timing, and returns false if memory runs out.

/// Bar 1 is the one in whose first half the music begins. What comes in a second half is a pickup.
bool timing_of_music(const BeatGrid* grid, double begins_s, Timing* timing);

/// Bar 1 is the first that its file has whole, at the tempo that the music begins with.
bool timing_of_whole_file(const BeatGrid* grid, Timing* timing);

/// As a loaded song would be played, through so many seconds of it. A recording must have a tempo.
bool timing_of_clip(const Clip* clip, double length_s, Timing* timing);

bool timing_edit(const Timing* old, GridEdit edit, Timing* timing);

/// Reads the meter of an edit: beats, as in "3" or "3/4"; or "6/8", "9/8" or "12/8".
bool timing_read_meter(const char* text, GridEdit* edit, Error* error);

Signature signature_of_beats(int beats, bool is_compound);

/// That of its most usual bar.
Signature timing_signature(const Timing* timing);

static inline double timing_start_s(const Timing* timing) {
  return timing->grid.beats[timing->pickup].time_s;
}

/// The bars that begin before a time.
int timing_bars_before(const Timing* timing, double time_s);

/// The time at which a bar begins, from 0; or infinity if the grid ends before it.
double timing_bar_s(const Timing* timing, int64_t bar);

/// Whether a tempo, a start and a meter say it all.
bool timing_is_plain(const Timing* timing);
