// Finds whether a recording keeps one exact tempo, as those made to a click do.
#pragma once

#include "app/analysis/beat_grid.h"

/// If the clear beats keep within `slack_s` of one tempo, or of its off-beats, it replaces them all
/// with that tempo's, which have no bars yet, and sets `bpm`. A round tempo, or `hint_bpm`, is
/// taken where it fits as well. Returns false if memory runs out.
bool fit_steady_tempo(BeatGrid* grid, double slack_s, double hint_bpm);
