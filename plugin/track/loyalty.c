#include "track/loyalty.h"

#include "track/tuning.h"

static const float SLIP_BEATS = 0.45F;  // a beat that has slipped this far still keeps the bar

bool tempi_agree(double w, double other_w) { return fabs(w - other_w) < KIN_TEMPO * w; }

bool ramps_are_kin(Ramp a, Ramp b) {
  return tempi_agree(a.w, b.w) && fabs(wrap(a.phi - ramp_at(b, a.time_s), 1)) < KIN_BEATS;
}

// 0 for a small difference, rising to 1 at twice the limit: no cliff for a reading to fall off.
static float distance(float difference, float limit) {
  return clampf(fabsf(difference) / limit - 1, 0, 1);
}

static float tempo_cost(const Loyalty* loyalty, float ratio, bool heir) {
  const float faster = ratio > 1 ? ratio : 1 / (ratio + 1e-6F);
  const float level = faster < 2.5F ? 2.0F : faster < 3.5F ? 3.0F : 4.0F;
  return blend(loyalty->level, heir && faster < WIDEST_JUMP ? loyalty->jump : loyalty->tempo,
               distance(faster / level - 1, LOYAL_SPREAD));
}

// An heir knows its own bar line. Any other reading is measured against the one to agree with.
static float off_bar(const Reading* reading, int downbeat, float ahead, int beats_per_bar) {
  if (reading->heir) return modulo(downbeat + reading->to_song, beats_per_bar) ? 1 : 0;
  return distance((float)wrap((float)downbeat - ahead, beats_per_bar), SLIP_BEATS);
}

static float phase_cost(const Loyalty* loyalty, float ahead, bool heir) {
  const float off = (float)wrap(ahead, 1);
  if (heir) return loyalty->slip * distance(off, KIN_BEATS);
  return loyalty->phase * distance(off, KIN_BEATS) + loyalty->turn * distance(off, TURN_BEATS);
}

Standing loyalty_standing(const Loyalty* loyalty, const Reading* reading, int beats_per_bar) {
  const Ramp ramp = reading->timing.ramp;
  const float ratio = (float)(loyalty->ramp.w / ramp.w);
  const float off_tempo = distance(ratio - 1, LOYAL_SPREAD);
  const float ahead = (float)wrap(ramp.phi - ramp_at(loyalty->ramp, ramp.time_s), beats_per_bar);
  const float bar_cost = loyalty->bar * (reading->heir ? 1 : 1 - off_tempo);

  Standing best = {-INFINITY, 0};
  for (int downbeat = 0; downbeat < beats_per_bar; downbeat++) {
    const float bonus = reading_verdict(reading, downbeat) -
                        bar_cost * off_bar(reading, downbeat, ahead, beats_per_bar);
    if (bonus > best.bonus) best = (Standing){bonus, downbeat};
  }
  best.bonus = fminf(best.bonus, loyalty->ceiling) -
               blend(phase_cost(loyalty, ahead, reading->heir),
                     tempo_cost(loyalty, ratio, reading->heir), off_tempo);
  return best;
}
