// From a click track to its beats and bars. It may tick in eighths or triplets, and change tempo or
// meter, and words may hide some of its clicks.
#pragma once

#include "app/analysis/beat_grid.h"
#include "app/content/clicks.h"

/// Starts zeroed.
typedef struct {
  BeatGrid grid;
  bool has_bars;  ///< the click has accents
} ClickBeats;

/// Leaves the grid empty if the clicks keep no time. Returns false if memory runs out.
bool click_beats(const Clicks* clicks, double hint_bpm, ClickBeats* beats);
