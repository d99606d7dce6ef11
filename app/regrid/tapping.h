// Mends a grid by taps along a passage of its song. They are only a guide: the beats are put where
// the music has them.
#pragma once

#include "app/analysis/beat_network.h"
#include "app/edit/song_grid.h"

enum { FEWEST_TAPS = 5, MOST_TAPS = 4000 };

/// In seconds of the recording, in order. The first is on a downbeat.
typedef struct {
  const double* at_s;
  int count;
} Taps;

// Each fills an empty timing.

/// The song must have been opened at ANALYSIS_RATE_HZ.
bool tapping_mend(const SongGrid* song, Taps taps, Timing* timing, Error* error);

/// The same, by the chances of a beat in its recording, which it changes.
bool tapping_mend_by(Frames* chances, const Timing* old, Taps taps, Timing* timing, Error* error);
