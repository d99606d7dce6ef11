// Finds the likeliest run of beats through a whole recording, by dynamic programming over each
// beat's time and length.
#pragma once

#include "app/analysis/beat_grid.h"
#include "app/analysis/beat_network.h"

/// Fills an empty grid with beats that are within a factor of `range` from `period_s`. Those are at
/// most 1.4 and 1.5. The beats are on steps of 10 ms, and have no bars. Returns false if memory
/// runs out.
bool track_beats(const Frames* chances, double period_s, double range, BeatGrid* grid);

/// Moves each to the top of its peak, and then evens them out, the unclear ones most.
bool settle_beats(const Frames* chances, BeatGrid* grid);
