// From what the beat network says of some music, to its beats and bars.
#pragma once

#include "app/analysis/doubt.h"

/// Fills an empty grid with the beats of a span, unless it has none, and a zeroed doubt. `hint_bpm`
/// is a tempo that the user has stated, or 0. Returns false if memory runs out.
bool music_beats(const Frames* chances, Span span, double hint_bpm, BeatGrid* grid, Doubt* doubt);
