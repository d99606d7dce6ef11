#include "groove/phrasing.h"

#include <stddef.h>
#include <string.h>

#include "base/network_layer.h"
#include "groove/tables/tables.h"

enum { HABIT_BARS = 4, LOUDNESS_BEATS = 8 };
static const float OLDER_BAR_WEIGHT = 0.75F;
static const float USUAL_W = 1.8F;

static float level(int accent) { return accent ? 0.3F + (float)accent / UINT8_MAX : 0; }

// The loudest hit of each voice on the beat, before the half, on the half, and after it.
static float* add_played(float* input, const PlayedBeat* beat) {
  static const int PART[SLOTS] = {0, 1, 1, 1, 2, 3, 3, 3};
  for (int slot = 0; slot < SLOTS; slot++) {
    float* part = &input[(ptrdiff_t)PART[slot] * VOICES];
    for (int voice = 0; voice < VOICES; voice++) {
      part[voice] = fmaxf(part[voice], level(played_accent(beat, slot, voice)));
    }
  }
  return input + PLAYED_INPUTS;
}

// For each voice: hits that the last bars did not have, the reverse, and a new one on the beat.
static float* add_novelty(float* input, const RecentBeats* recent, int64_t number,
                          int beats_per_bar) {
  float habit[SLOTS][VOICES] = {{0}};
  float total = 0;
  float weight = 1;
  for (int64_t bar = 1; bar <= HABIT_BARS && number >= bar * beats_per_bar; bar++) {
    const PlayedBeat* past = recent_beat(recent, number - bar * beats_per_bar);
    for (int slot = 0; slot < SLOTS; slot++) {
      for (int voice = 0; voice < VOICES; voice++) {
        habit[slot][voice] += past->accent[slot][voice] ? weight : 0;
      }
    }
    total += weight;
    weight *= OLDER_BAR_WEIGHT;
  }
  const PlayedBeat* beat = recent_beat(recent, number);
  for (int voice = 0; total > 0 && voice < VOICES; voice++) {
    float added = 0;
    float dropped = 0;
    for (int slot = 0; slot < SLOTS; slot++) {
      const float usual = habit[slot][voice] / total;
      added += beat->accent[slot][voice] ? squaref(1 - usual) : 0;
      dropped += beat->accent[slot][voice] ? 0 : squaref(usual);
      if (slot == SLOT_BEAT) input[2 * VOICES + voice] = added;
    }
    input[voice] = 0.7F * sqrtf(added);
    input[VOICES + voice] = 0.7F * sqrtf(dropped);
  }
  return input + (ptrdiff_t)3 * VOICES;
}

static float loudness(const PlayedBeat* beat, int voice) {
  int sum = 0;
  for (int slot = 0; slot < SLOTS; slot++) sum += beat->accent[slot][voice];
  return (float)sum / UINT8_MAX;
}

// How much more each voice plays than it has lately.
static float* add_swell(float* input, const RecentBeats* recent, int64_t number) {
  const int before = number < LOUDNESS_BEATS ? (int)number : LOUDNESS_BEATS;
  for (int voice = 0; before && voice < VOICES; voice++) {
    float usual = 0;
    for (int age = 1; age <= before; age++) {
      usual += loudness(recent_beat(recent, number - age), voice);
    }
    const float now = loudness(recent_beat(recent, number), voice);
    input[voice] = clampf(sqrtf(now) - sqrtf(usual / (float)before), -1, 1);
  }
  return input + VOICES;
}

// How unlike an earlier beat it is, in its accents and in its time-keeping.
static float* add_difference(float* input, const RecentBeats* recent, int64_t number, int lag) {
  const PlayedBeat* beat = recent_beat(recent, number);
  const PlayedBeat* past = recent_beat(recent, number - lag);
  int differ[VOICES] = {0};
  for (int slot = 0; number >= lag && slot < SLOTS; slot++) {
    for (int voice = 0; voice < VOICES; voice++) {
      differ[voice] += !beat->accent[slot][voice] != !past->accent[slot][voice];
    }
  }
  *input++ = 0.5F * sqrtf((float)(differ[VOICE_KICK] + differ[VOICE_SNARE] + differ[VOICE_TOM] +
                                  differ[VOICE_CRASH]));
  *input++ = 0.5F * sqrtf((float)(differ[VOICE_HAT] + differ[VOICE_RIDE]));
  return input;
}

void phrasing_describe(const RecentBeats* recent, int64_t number, int beats_per_bar, float w,
                       PhraseInputs* inputs) {
  memset(inputs, 0, sizeof *inputs);
  float* input = add_played(inputs->beat, recent_beat(recent, number));
  input = add_novelty(input, recent, number, beats_per_bar);
  input = add_swell(input, recent, number);
  const int lags[] = {1, 2, beats_per_bar, 2 * beats_per_bar, 4 * beats_per_bar};
  for (int i = 0; i < COUNT_OF(lags); i++) input = add_difference(input, recent, number, lags[i]);
  *input = 1;

  // Most songs begin on one, so it is told how near the beginning it is.
  const float age = fminf((float)number, 200);
  const float rest[] = {logf(USUAL_W / w),  1, expf(-age / 3), expf(-age / 10), expf(-age / 30),
                        number == 0 ? 1 : 0};
  inputs->context[beats_per_bar - 2] = 1;
  memcpy(&inputs->context[MOST_BEATS - 1], rest, sizeof rest);
}

void phrasing_vote(Phrasing* phrasing, int64_t number, const PhraseInputs* inputs,
                   float votes[MOST_BEATS]) {
  float* features = phrasing->features[number % PHRASE_BEATS];
  memset(features, 0, sizeof phrasing->features[0]);
  for (int i = 0; i < PHRASE_INPUTS; i++) {
    layer_add(features, PHRASE_BEAT[i], inputs->beat[i], PHRASE_FEATURES);
  }
  float hidden[PHRASE_HIDDEN] = {0};
  for (int i = 0; i < PHRASE_CONTEXT; i++) {
    layer_add(hidden, PHRASE_SETTING[i], inputs->context[i], PHRASE_HIDDEN);
  }
  for (int age = 0; age < PHRASE_BEATS && age <= number; age++) {
    layer_apply(hidden, PHRASE_HIDDEN, PHRASE_WINDOW[age][0],
                phrasing->features[(number - age) % PHRASE_BEATS], PHRASE_FEATURES);
  }
  memset(votes, 0, MOST_BEATS * sizeof *votes);
  layer_apply(votes, MOST_BEATS, PHRASE_OUTPUT[0], hidden, PHRASE_HIDDEN);
}
