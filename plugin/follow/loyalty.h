// The bonus that a reading gets for agreeing with what is being played already. Real-time safe.
#pragma once

#include "follow/reading.h"

typedef struct {
  Ramp ramp;  ///< the beat to agree with; its bars begin at multiples of the beats in a bar
  float tempo, phase, bar;  ///< nats for agreeing in each, and in those before it
  float settled;            ///< and for being near
  double settled_w;         ///< the tempo over the last seconds, which a drummer seldom leaves
} Loyalty;

/// How a reading stands once the judge's verdict and loyalty are counted.
typedef struct {
  float bonus;   ///< nats to add to its score
  int downbeat;  ///< which of its beats, modulo the bar, begin bars
} Standing;

Standing loyalty_standing(const Loyalty* loyalty, const Reading* reading, int beats_per_bar);

bool ramps_share_tempo(Ramp a, Ramp b);

/// Whether two ramps tap the same beat, at the time of `a`.
bool ramps_are_kin(Ramp a, Ramp b);
