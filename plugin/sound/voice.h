// Says the spoken cues, at their own speed. Real-time safe.
#pragma once

#include <stdbool.h>

#include "speech/spoken_word.h"

/// It has its own copy, since a song's recordings may be freed while it speaks.
typedef struct {
  int8_t samples[LONGEST_WORD_FRAMES];
  int frames;
  double at;  ///< in those; negative until it begins
  float gain;
  bool is_number;
} Saying;

/// Starts zeroed. The older word gives way to the newer as that begins.
typedef struct {
  Saying words[2];
  int newest;
} CueVoice;

/// The word's vowel is to be on a beat, so long from now. A number does not cut a name short.
void voice_say(CueVoice* voice, SpokenWord word, bool is_number, float gain, double beat_in_s);

/// Adds the next frames.
void voice_render(CueVoice* voice, double rate_hz, float* left, float* right, uint32_t frames);
