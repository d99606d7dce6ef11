// Picks the reading to follow. Real-time safe.
#pragma once

#include "track/bank.h"

typedef struct {
  const Reading* reading;
  int downbeat;  ///< which of its beats, modulo the bar, begin bars
  Ramp ramp;     ///< in its numbering of beats, pooled with the readings that agree with it
  float margin;  ///< nats by which it leads the best reading that taps another beat
} Choice;

/// The bank must not be empty.
Choice choose(const Bank* bank, const SwitchCost* cost, int beats_per_bar);
