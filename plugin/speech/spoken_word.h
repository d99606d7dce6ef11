// The sound of a word, cut so that it can be put on a beat.
#pragma once

#include <stdint.h>

#include "speech/vocabulary.h"

enum { SPEECH_RATE_HZ = 16000, LONGEST_WORD_FRAMES = 2 * SPEECH_RATE_HZ };

/// A word is heard to be where its first vowel begins, which is this long after its start.
#define VOWEL_S 0.05

typedef struct {
  const int8_t* samples;  ///< the square root of each, so that soft ones are as clean as loud ones
  int frames;             ///< 0 if there is no sound
} SpokenWord;

/// The vocabulary, which the build has flite speak. Only Stage has it.
extern const SpokenWord SPOKEN_WORDS[WORD_COUNT];

/// Cuts the silence from a mono sound, and brings it to full scale. Returns how many frames it has.
int spoken_word_cut(const float* sound, int frames, int8_t samples[LONGEST_WORD_FRAMES]);

static inline float spoken_sample(int8_t sample) {
  return (float)(sample * (sample < 0 ? -sample : sample)) / (INT8_MAX * INT8_MAX);
}
