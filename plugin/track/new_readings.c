#include "track/new_readings.h"

#include <stddef.h>

#include "track/tuning.h"

#define FIRST_TEMPI 24  // span the whole range in steps of 8 %

// Beyond this, a guess would more often be the double of a slower song.
static double fastest_guess(const Style* style) {
  return fmin(style->bpm_max, fmax(FASTEST_UNCOUNTED_BPM, style->bpm_min * 1.25));
}

// `share` runs from 0 to 1 over the range, evenly in ratio.
static double tempo_in_range(const Style* style, double share) {
  return style->bpm_min / 60.0 * pow(fastest_guess(style) / style->bpm_min, share);
}

// A song's first stroke may be anywhere in the beat, at any tempo.
static void add_first_guesses(Bank* bank, double time_s, const Style* style) {
  static const Slot STARTS[] = {SLOT_BEAT, SLOT_HALF, SLOT_QUARTER, SLOT_THREE_QUARTERS,
                                SLOT_TWO_THIRDS};
  for (int start = 0; start < COUNT_OF(STARTS); start++) {
    for (int i = 0; i < FIRST_TEMPI; i++) {
      const double w = tempo_in_range(style, (i + 0.5) / FIRST_TEMPI);
      const Ramp ramp = {time_s, slot_phase((int)STARTS[start]), w};
      Reading* reading = bank_add(bank, ramp, FRESH_SPREAD, start ? -START_ON_BEAT : 0);
      if (!start) reading->verdict_sum[0] = START_ON_ONE;
    }
  }
}

// Two guesses that this stroke is on a beat: at a relative of the leading tempo, and at any tempo.
static void add_guesses(Bank* bank, double time_s, const Style* style) {
  static const double RELATIVES[] = {1, 2, 0.5, 1, 1.5, 2.0 / 3, 1, 2, 0.5, 4.0 / 3, 0.75};
  const double golden = 0.6180339887498949;  // its multiples fill a range most evenly
  const double leading_w = bank_reading(bank, 0)->timing.ramp.w;
  const double related_w = leading_w * RELATIVES[bank->strokes % COUNT_OF(RELATIVES)];
  const double any_w = tempo_in_range(style, fmod((double)bank->strokes * golden, 1));
  if (style_allows(style, related_w) && related_w <= fmax(leading_w, fastest_guess(style) / 60)) {
    bank_add(bank, (Ramp){time_s, 0, related_w}, FRESH_SPREAD / 2, -FRESH_PENALTY);
  }
  bank_add(bank, (Ramp){time_s, 0, any_w}, FRESH_SPREAD, -FRESH_PENALTY);
}

// "The tempo jumped at the last stroke", one way or the other.
static void add_jumps(Bank* bank, const Reading* leader) {
  const double ratios[] = {JUMP_RATIO, 1 / JUMP_RATIO};
  for (int i = 0; i < COUNT_OF(ratios); i++) {
    timing_jump(&bank_copy(bank, leader, JUMP_PRICE)->timing, ratios[i], JUMP_SPREAD);
  }
}

// "The drummer is back, and this stroke is the nearest multiple of `beats`." If that is not where
// it was expected, the tempo was probably a little off meanwhile.
static const Reading* add_return(Bank* bank, const Reading* leader, double time_s, int beats,
                                 float price) {
  const Ramp ramp = leader->timing.ramp;
  const double adrift = (bank->back_s - bank->left_s) * ramp.w;
  const double late = wrap(ramp_at(ramp, time_s) + (double)leader->to_song, beats);
  const float strayed = (float)fabs(late / silence_drift(adrift));
  if (strayed > 1) return NULL;
  Reading* reading = bank_copy(bank, leader, price + RETURN_PRICE * squaref(strayed));
  const double w = ramp.w * (1 - RETURN_TEMPO * late / adrift);
  timing_restart(&reading->timing, (Ramp){time_s, ramp_at(ramp, time_s) - late, w}, RETURN_SPREAD);
  return reading;
}

// The first strokes after a silence, and any in unmetred playing, may be the drummer's return.
static void add_returns(Bank* bank, const Reading* leader, double time_s, const Style* style) {
  const double w = leader->timing.ramp.w;
  if ((time_s - leader->placed_s) * w >= BREAK_BEATS) {
    bank->left_s = leader->placed_s;
    bank->back_s = time_s;
  }
  if ((time_s - bank->back_s) * w > PICK_UP_BEATS) return;
  const float price = time_s == bank->back_s && !leader->unmetred ? 0 : UNUSUAL_RETURN;
  const Reading* on_one = add_return(bank, leader, time_s, style->beats_per_bar, price);
  if (on_one && !bank->searching) add_jumps(bank, on_one);
  add_return(bank, leader, time_s, 1, price + UNUSUAL_RETURN);
}

// Jumps that entered with every stroke would crowd out the guesses.
static bool may_jump(const Reading* leader) {
  return leader->descendant && !leader->unmetred && leader->timing.tempo_age_s > JUMP_AFTER_S;
}

void new_readings_add(Bank* bank, double time_s, const Style* style) {
  const Reading* leader = bank_reading(bank, 0);
  if (bank->count && leader->descendant) add_returns(bank, leader, time_s, style);
  if (bank->searching) {
    add_first_guesses(bank, time_s, style);
  } else {
    add_guesses(bank, time_s, style);
    if (may_jump(leader) && !reading_expects(leader, time_s, style)) add_jumps(bank, leader);
  }
}
