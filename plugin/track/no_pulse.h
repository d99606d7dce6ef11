// The rival that has no pulse: what strokes look like in a roll, a free ending or idle playing.
// Any stroke fits some slot of some reading, so a beat counts only as far as it foresees the
// strokes better than this does. Real-time safe.
#pragma once

#include "track/pattern.h"

typedef struct {
  float last_gap, usual_gap;  ///< logarithms of seconds
  Voicing last;
  Voicing usual;  ///< how often each voice sounds in a stroke
} NoPulse;

typedef struct {
  float unmetred;  ///< the stroke's score, to compare with a reading's gain
  float stray;     ///< its score as a lone mistake in metred playing
} NoPulseScores;

void no_pulse_init(NoPulse* model);

/// Scores a stroke that came `gap_s` after the last, and learns from it.
NoPulseScores no_pulse_hear(NoPulse* model, const Voicing* voicing, float gap_s);
