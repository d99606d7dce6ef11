// The rival that has no pulse: what strokes look like in a roll, a free ending or idle playing.
// Any stroke fits some slot of some reading, so a beat counts only as far as it foresees the
// strokes better than this does. Real-time safe.
#pragma once

#include "track/pattern.h"

typedef struct {
  float usual_gap;  ///< the logarithm of seconds
  Voicing usual;    ///< how often each voice sounds in a stroke
} NoPulse;

typedef struct {
  float time;    ///< the log density of its coming just then
  float voices;  ///< and the score of its drums
} NoPulseScores;

void no_pulse_init(NoPulse* model);

/// Scores a stroke that came `gap_s` after the last, and learns from it.
NoPulseScores no_pulse_hear(NoPulse* model, const Voicing* voicing, float gap_s);
