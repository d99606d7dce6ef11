#include "sound/attack_finder.h"

#include <string.h>

#include "base/numbers.h"

static const double SLICE_S = 0.0027;  // the recent slices then hold a whole wave of 40 Hz
static const double BASS_HZ = 400, MIDDLE_HZ = 4000;         // where those bands end
static const float BAND_WEIGHTS[ATTACK_BANDS] = {1, 3, 10};  // music has less energy higher up
static const float LEAST_RISE = 3;                           // noise seldom has as much by chance
static const float SILENCE = 1e-7F;  // as an energy; as a sample, it keeps out denormal numbers

static float alpha_for(double hz, double rate_hz) {
  return (float)(1 - exp(-2 * M_PI * hz / rate_hz));
}

AttackFinder attack_finder_make(double rate_hz) {
  return (AttackFinder){.slice_frames = max_int((int)(SLICE_S * rate_hz), 1),
                        .bass_alpha = alpha_for(BASS_HZ, rate_hz),
                        .middle_alpha = alpha_for(MIDDLE_HZ, rate_hz)};
}

// By how much the last two slices exceed any two before them.
static float end_slice(AttackFinder* finder) {
  float strength = 0;
  for (int band = 0; band < ATTACK_BANDS; band++) {
    float* recent = finder->recent[band];
    float before = SILENCE;
    for (int i = 1; i + 1 < RECENT_SLICES; i++) {
      before = clampf(recent[i] + recent[i + 1], before, INFINITY);
    }
    const float now = finder->energy[band] + recent[0];
    if (now > LEAST_RISE * before) strength += BAND_WEIGHTS[band] * (now - before);
    memmove(recent + 1, recent, (RECENT_SLICES - 1) * sizeof *recent);
    recent[0] = finder->energy[band];
    finder->energy[band] = 0;
  }
  finder->filled = 0;
  return strength;
}

Rise attack_finder_hear(AttackFinder* finder, const float* samples, int frames) {
  Rise strongest = {0};
  for (int i = 0; i < frames; i++) {
    const float sample = samples[i] + SILENCE;
    finder->bass = blend(finder->bass, sample, finder->bass_alpha);
    finder->middle = blend(finder->middle, sample, finder->middle_alpha);
    finder->energy[0] += squaref(finder->bass);
    finder->energy[1] += squaref(finder->middle - finder->bass);
    finder->energy[2] += squaref(sample - finder->middle);
    if (++finder->filled < finder->slice_frames) continue;
    const float strength = end_slice(finder);
    if (strength > strongest.strength) {
      strongest = (Rise){frames - i + 3 * finder->slice_frames / 2, strength};
    }
  }
  return strongest;
}
