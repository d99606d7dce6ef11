// Swing and dynamics, read from the groove. Real-time safe.
#pragma once

#include "groove/groove.h"

typedef struct {
  float eighth;     ///< where the off-beat falls: 1/2 when straight, 2/3 in a shuffle
  float sixteenth;  ///< the same within each half of the beat
} Swing;

Swing groove_swing(const Groove* groove);

/// How loud the last beats were against the habits of their places: 1 when as usual.
float groove_dynamics(const Groove* groove, int beats_per_bar);
