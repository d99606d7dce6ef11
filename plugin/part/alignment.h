// Whether the playing lies on the part where the song has it, or would fit it better a little
// sooner or later. A part may be syncopated or displaced, which to the follower alone sounds like a
// beat that has been turned or dropped. Real-time safe.
#pragma once

#include "part/drum_part.h"

enum { MOST_SHIFT = 2 * STEPS_A_QUARTER };

/// Zeroed, it has heard nothing.
typedef struct {
  float match[2 * MOST_SHIFT + 1];  ///< of the last few beats, by how many steps the part is moved
} Alignment;

/// How like the part a beat is if it begins at a step, as an F-measure of hits; NaN if neither has
/// any.
float beat_match(const HeardBeat* beat, const DrumPart* part, int step);

void alignment_hear(Alignment* alignment, const HeardBeat* beat, const DrumPart* part, int step);

bool alignment_is_as_written(const Alignment* alignment);
