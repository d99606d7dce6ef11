#include "part/naming.h"

#include "part/tuning.h"

// Each keeps time on something that the other hardly has.
static bool are_at_odds(const SoundRates* a, const SoundRates* b) {
  const KitSound first = sound_rates_timekeeper(a);
  const KitSound second = sound_rates_timekeeper(b);
  return first < SOUNDS && second < SOUNDS && b->of[first] < HARDLY_PLAYED &&
         a->of[second] < HARDLY_PLAYED;
}

void naming_hear(Naming* naming, const HeardBeat* beat, const DrumPart* part, int step) {
  if (beat->hearing != HEARD_BY_NOTE) {
    *naming = (Naming){.shown = UINT16_MAX, .opening_beats = OPENING_BEATS};
    return;
  }
  const float weight = (float)STEPS_A_QUARTER / (float)beat->steps;
  const bool is_opening = naming->opening_beats < OPENING_BEATS;
  for (KitSound sound = 0; sound < SOUNDS; sound++) naming->lately.of[sound] *= 1 - RATE_ALPHA;
  for (int i = 0; i < beat->steps; i++) {
    naming->shown |= beat->sounds[i];
    sound_rates_add(&naming->lately, beat->sounds[i], RATE_ALPHA * weight);
    if (!is_opening || step + i >= drum_part_steps(part)) continue;
    sound_rates_add(&naming->heard, beat->sounds[i], weight / OPENING_BEATS);
    sound_rates_add(&naming->written, part->sounds[step + i], weight / OPENING_BEATS);
  }
  naming->opening_beats += is_opening;
  if (is_opening) naming->disagrees = are_at_odds(&naming->heard, &naming->written);
  naming->doubted_beats -= naming->doubted_beats > 0;
}

// A section that goes on for longer sounds just like one that has changed to a cymbal which the kit
// calls the same. So that is believed for only one round.
static bool may_doubt(Naming* naming, const DrumPart* part, KitSound awaited,
                      const PartSection* rival) {
  if (awaited == SOUNDS || naming->shown >> awaited & 1) return true;
  if (naming->doubted >> awaited & 1) return naming->doubted_beats > 0;
  const int steps = part->bars[rival->end_bar].first_step - part->bars[rival->first_bar].first_step;
  naming->doubted |= (KitSounds)(1U << awaited);
  naming->doubted_beats = 3 * steps / STEPS_A_QUARTER / 4;
  return true;
}

bool naming_allows_jump(Naming* naming, const DrumPart* part, const PartSection* charted,
                        const PartSection* rival) {
  if (naming->disagrees) return false;
  if (!are_at_odds(&charted->rates, &rival->rates)) return true;
  return !are_at_odds(&naming->lately, &rival->rates) &&
         may_doubt(naming, part, sound_rates_timekeeper(&charted->rates), rival);
}
