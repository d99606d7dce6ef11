#include "speech/spoken_word.h"

#include <math.h>

#include "base/numbers.h"

enum { STEP_FRAMES = SPEECH_RATE_HZ / 200, FADE_FRAMES = 2 * STEP_FRAMES };
static const float VOWEL_SHARE = 0.4F, TAIL_SHARE = 0.03F;  // of the loudest step's level
static const float HISS_KEPT = 0.2F;  // of each change: this leaves out an s, and keeps a vowel

static float level_at(const float* sound, int first) {
  float low = 0;
  float power = 0;
  for (int i = 0; i < STEP_FRAMES; i++) {
    low += HISS_KEPT * (sound[first + i] - low);
    power += low * low;
  }
  return sqrtf(power);
}

int spoken_word_cut(const float* sound, int frames, int8_t samples[LONGEST_WORD_FRAMES]) {
  float loudest = 0;
  float peak = 0;
  for (int i = 0; i + STEP_FRAMES <= frames; i += STEP_FRAMES) {
    loudest = fmaxf(loudest, level_at(sound, i));
  }
  if (loudest == 0) return 0;
  for (int i = 0; i < frames; i++) peak = fmaxf(peak, fabsf(sound[i]));
  int vowel = 0;
  while (level_at(sound, vowel) < VOWEL_SHARE * loudest) vowel += STEP_FRAMES;
  int end = frames;
  while (fabsf(sound[end - 1]) < TAIL_SHARE * peak) end--;

  const int first = vowel - (int)(VOWEL_S * SPEECH_RATE_HZ);
  const int count = clamp_int(end + FADE_FRAMES - first, 0, LONGEST_WORD_FRAMES);
  for (int i = 0; i < count; i++) {
    const float fade = fminf((float)min_int(i, count - 1 - i) / FADE_FRAMES, 1);
    const float sample = first + i >= 0 && first + i < frames ? fade * sound[first + i] / peak : 0;
    samples[i] = (int8_t)lrintf(copysignf(INT8_MAX * sqrtf(fabsf(sample)), sample));
  }
  return count;
}
