// Holds a song's tempo against a drummer who listens back. Two players who each follow the other
// have nothing to keep them from running away, so the output leans against the drift: a little late
// when the drummer is above the song's tempo, a little early when below. Real-time safe.
#pragma once

#include "track/grid.h"

typedef struct {
  double song_w;
  double recent_w;  ///< the drummer's tempo, steadied
  double heard_s;
  double beats;    ///< how many `song_w` is the mean of
  double pulling;  ///< for how many beats the drummer has pulled harder than it can lean
} Anchor;

/// Takes the tempo of the coming bars for the song's.
void anchor_reset(Anchor* anchor, Ramp ramp);

void anchor_hear(Anchor* anchor, Ramp ramp);

/// How late the output should be. `strength` is from 0 to 1.
double anchor_late_s(const Anchor* anchor, float strength);
