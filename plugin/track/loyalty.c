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

Standing loyalty_standing(const Loyalty* loyalty, const Reading* reading, int beats_per_bar) {
  const Ramp ramp = reading->timing.ramp;
  const float bar = (float)beats_per_bar;
  const float ratio = (float)(loyalty->ramp.w / ramp.w);
  const float off_tempo = distance(ratio - 1, LOYAL_SPREAD);
  const float ahead = (float)wrap(ramp.phi - ramp_at(loyalty->ramp, ramp.time_s), bar);

  Standing best = {-INFINITY, 0};
  for (int downbeat = 0; downbeat < beats_per_bar; downbeat++) {
    const float apart = fabsf((float)wrap((float)downbeat - ahead, bar));
    const float off_bar = reading->heir ? modulo(downbeat + reading->to_song, beats_per_bar) != 0
                                        : (1 - off_tempo) * distance(apart, SLIP_BEATS);
    const float bonus =
        fminf(reading_verdict(reading, downbeat), loyalty->ceiling) - off_bar * loyalty->bar;
    if (bonus > best.bonus) best = (Standing){bonus, downbeat};
  }
  const float off_phase = (float)wrap(ahead, 1);
  // An heir got to its phase stroke by stroke, and has paid for any slip in its score.
  const float slipped = distance(off_phase, KIN_BEATS);
  const float phase_cost =
      reading->heir ? fminf(loyalty->phase, HEIR_PHASE) * slipped
                    : loyalty->phase * slipped + loyalty->turn * distance(off_phase, TURN_BEATS);
  best.bonus -= blend(phase_cost, tempo_cost(loyalty, ratio, reading->heir), off_tempo);
  return best;
}
