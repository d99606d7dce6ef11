// What was played in each beat of a take, in a form in which beats can be compared.
#pragma once

#include "app/rehearse/take_beats.h"

enum { PATTERN_POINTS = 6 };

/// How hard each voice was struck around each sixth of the beat, where a usual accent is 1.
typedef struct {
  float of[PATTERN_POINTS][VOICES];
} BeatPattern;

/// One for each beat of a grid that has some, to be freed; or NULL if memory runs out.
BeatPattern* patterns_of(const DrumTake* take, const TakeBeats* beats);

/// The sum of the products of their strengths, with a weight for each voice.
float patterns_product(const BeatPattern* a, const BeatPattern* b, const float weights[VOICES]);

void pattern_add(BeatPattern* sum, const BeatPattern* more, float weight);
bool pattern_is_silent(const BeatPattern* pattern);
