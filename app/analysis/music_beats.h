// From what the beat network says of some music, to its beats and bars.
#pragma once

#include "app/analysis/certainty.h"
#include "app/content/envelope.h"

/// Fills an empty grid with the beats of a span. A tempo near `hint_bpm` is preferred, unless that
/// is 0. Returns false if memory runs out.
bool music_beats(const Frames* chances, Span span, double hint_bpm, BeatGrid* grid,
                 Certainty* certainty);
