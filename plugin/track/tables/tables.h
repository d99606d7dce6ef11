// What was learned from real drummers. tools/train writes the files that define these.
#pragma once

#include "track/judge.h"

/// The chance that a slot is struck, and that each voice sounds when it is.
extern const float SLOT_PRIOR[SLOTS];
extern const float VOICE_PRIORS[SLOTS][VOICES];

extern const float JUDGE_BEAT[BEAT_INPUTS][BEAT_FEATURES];
extern const float JUDGE_BEAT_BIAS[BEAT_FEATURES];
extern const float JUDGE_WINDOW[JUDGED_BEATS][BEAT_FEATURES][JUDGE_HIDDEN];
extern const float JUDGE_CONTEXT[CONTEXT_INPUTS][JUDGE_HIDDEN];
extern const float JUDGE_OUTPUT[JUDGE_HIDDEN][MOST_BEATS];
extern const float JUDGE_OUTPUT_BIAS[MOST_BEATS];
