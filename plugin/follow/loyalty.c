#include "follow/loyalty.h"

#include "follow/tuning.h"

bool ramps_share_tempo(Ramp a, Ramp b) { return fabs(a.w - b.w) < KIN_TEMPO * a.w; }

bool ramps_are_kin(Ramp a, Ramp b) {
  return ramps_share_tempo(a, b) && fabs(wrap(a.phi - ramp_at(b, a.time_s), 1)) < KIN_BEATS;
}

// 1 for a small difference, falling to 0 at twice the limit: no cliff for a reading to fall off.
static float nearness(double difference, float limit) {
  return clampf(2 - (float)fabs(difference) / limit, 0, 1);
}

Standing loyalty_standing(const Loyalty* loyalty, const Reading* reading, int beats_per_bar) {
  const Ramp ramp = reading->timing.ramp;
  const double ahead = ramp.phi - ramp_at(loyalty->ramp, ramp.time_s);
  const float in_tempo = nearness(1 - loyalty->ramp.w / ramp.w, 1.5F * KIN_TEMPO);
  const float in_phase = in_tempo * nearness(wrap(ahead, 1), KIN_BEATS);
  const float bar_line = (float)wrap(ahead, beats_per_bar);

  Standing best = {-INFINITY, 0};
  for (int downbeat = 0; downbeat < beats_per_bar; downbeat++) {
    // A beat that has slipped a little still keeps the bar.
    const float apart = fabsf((float)downbeat - bar_line);
    const float in_bar =
        nearness(apart < (float)beats_per_bar / 2 ? apart : (float)beats_per_bar - apart, 0.45F);
    const float bonus = reading_verdict(reading, downbeat) + in_tempo * in_bar * loyalty->bar;
    if (bonus > best.bonus) best = (Standing){bonus, downbeat};
  }
  const float unsettled = squaref((float)(1 - loyalty->settled_w / ramp.w) / SETTLED_SPREAD);
  best.bonus += in_tempo * (loyalty->tempo + loyalty->settled / (1 + unsettled));
  best.bonus += in_phase * loyalty->phase;
  return best;
}
