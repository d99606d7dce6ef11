// Evens out the beat that the backing plays. Real-time safe.
//
// Each stroke moves the belief by part of its own error. A good player holds the time instead, and
// on each beat changes speed by no more than is needed to stay near. Only what strokes do to the
// belief is held back: a command, a count or a written change of tempo acts at once.
#pragma once

#include "track/grid.h"

/// What the follower knew at the last stroke.
typedef struct {
  float tightness, certainty;
  bool is_in_fill;
} Trust;

typedef struct {
  Ramp gap;  ///< how far the belief is ahead of the last beat's speed, kept up from that beat
  Trust trust;
  int beats_heard;  ///< since the first stroke, which makes it 1
} Smoothing;

/// Starts level with the belief, a beat before the pulse's first.
Smoothing smoothing_make(double last_beat_s);

/// Takes a stroke's move of the belief. A move to another beat or tempo is not held back.
void smoothing_hear(Smoothing* smoothing, Ramp before, Ramp after, Trust trust);

/// What to play until the coming beat.
Ramp smoothing_ramp(const Smoothing* smoothing, Ramp belief);

/// To be called as each beat is given, with the time at which it is heard.
void smoothing_pass_beat(Smoothing* smoothing, Ramp belief, double heard_s);
