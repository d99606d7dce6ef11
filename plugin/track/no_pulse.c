#include "track/no_pulse.h"

#include "track/tuning.h"

static const float USUAL_GAP_S = 0.25F;
static const float GAP_ALPHA = 0.2F;

void no_pulse_init(NoPulse* model) {
  *model = (NoPulse){.usual_gap = logf(USUAL_GAP_S)};
  for (int voice = 0; voice < VOICES; voice++) model->usual.on[voice] = 0.2F;
}

static float bell(float x, float sigma) { return 0.4F * expf(-0.5F * squaref(x / sigma)) / sigma; }

// A gap is near the usual one, the more so in a roll, or else anything at all.
NoPulseScores no_pulse_hear(NoPulse* model, const Voicing* voicing, float gap_s) {
  gap_s = clampf(gap_s, (float)STROKE_SPAN_S, PAUSE_S);
  const float gap = logf(gap_s);
  const float unusual = gap - model->usual_gap;
  const float slowness =
      clampf((model->usual_gap - logf(ROLL_GAP_S)) / logf(LOOSE_GAP_S / ROLL_GAP_S), 0, 1);
  const float spread = blend(ROLL_SPREAD, LOOSE_SPREAD, slowness);
  const float density =
      blend(bell(unusual, spread), bell(unusual, ODD_GAP_SPREAD), ODD_GAP_SHARE) / gap_s;
  float chance = 1;
  for (int voice = 0; voice < VOICES; voice++) {
    const float on = voicing->on[voice];
    chance *= fabsf(1 - on - model->usual.on[voice]);
    model->usual.on[voice] = blend(model->usual.on[voice], clampf(on, 0.03F, 0.97F), FIT_ALPHA);
  }
  model->usual_gap = blend(model->usual_gap, gap, GAP_ALPHA);
  return (NoPulseScores){logf(density), VOICE_TRUST * logf(chance)};
}
