#include "track/pattern.h"

#include "track/tables/tables.h"
#include "track/tuning.h"

// In compound time the thirds take the place of the half, and the sixths that of the quarters.
float pattern_prior(int slot, bool compound) {
  static const Slot LIKE[SLOTS] = {SLOT_BEAT,    SLOT_QUARTER, SLOT_SIXTH, SLOT_HALF,
                                   SLOT_QUARTER, SLOT_HALF,    SLOT_SIXTH, SLOT_QUARTER};
  return SLOT_PRIOR[compound ? (int)LIKE[slot] : slot];
}

float pattern_chance(const Pattern* pattern, int cell, bool compound) {
  const SlotMemory* bar = &pattern->bar[cell];
  const SlotMemory* beat = &pattern->any_beat[cell % SLOTS];
  const float prior = pattern_prior(cell % SLOTS, compound);
  return (bar->struck + BEAT_WEIGHT * beat->struck + PRIOR_WEIGHT * prior) /
         (bar->passed + BEAT_WEIGHT * beat->passed + PRIOR_WEIGHT);
}

float pattern_voicing_chance(const Pattern* pattern, int cell, const Voicing* voicing) {
  const SlotMemory* bar = &pattern->bar[cell];
  const SlotMemory* beat = &pattern->any_beat[cell % SLOTS];
  const float* prior = VOICE_PRIORS[cell % SLOTS];
  const float scale = 1 / (bar->struck + BEAT_WEIGHT * beat->struck + VOICE_PRIOR);
  float chance = 1;
  for (int v = 0; v < VOICES; v++) {
    const float on =
        scale * (bar->voice[v] + BEAT_WEIGHT * beat->voice[v] + VOICE_PRIOR * prior[v]);
    chance *= fabsf(1 - voicing->on[v] - on);
  }
  return chance;
}

// The tiny floor keeps a memory that is never struck out of the slow denormal range.
static void learn(SlotMemory* memory, float struck, const Voicing* voicing, float alpha) {
  const float floor = 1e-9F;
  const Voicing heard = *voicing;
  memory->passed = blend(memory->passed, 1, alpha);
  memory->struck = blend(memory->struck, struck + floor, alpha);
  for (int v = 0; v < VOICES; v++) {
    memory->voice[v] = blend(memory->voice[v], heard.on[v] + floor, alpha);
  }
}

Change pattern_learn(Pattern* pattern, int cell, const Voicing* voicing) {
  static const Voicing SILENCE = {{0}};
  const Voicing* heard = voicing ? voicing : &SILENCE;
  SlotMemory* bar = &pattern->bar[cell];
  Change change = {0, 0};
  for (int v = 0; v < VOICES && bar->passed > 0 && (voicing || bar->struck > 0.01F); v++) {
    const float usual = bar->voice[v] / bar->passed;
    change.added += heard->on[v] * squaref(1 - usual);
    change.dropped += (1 - heard->on[v]) * squaref(usual);
  }
  learn(bar, voicing ? 1 : 0, heard, BAR_ALPHA);
  learn(&pattern->any_beat[cell % SLOTS], voicing ? 1 : 0, heard, BEAT_ALPHA);
  return change;
}
