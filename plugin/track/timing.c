#include "track/timing.h"

#include "track/tuning.h"

static const double LONGEST_GAP_S = 4;  // doubt stops growing here: it is total by then

Wander wander_for(float tightness) {
  const float scale = powf(TIGHTNESS_SPAN, 2 * tightness - 1);
  return (Wander){squaref(scale * PHASE_NOISE_S), squaref(scale * TEMPO_NOISE),
                  squaref(scale * TREND_NOISE)};
}

static float stroke_variance(float w) {
  return squaref(STROKE_SIGMA_S * w) + squaref(STROKE_SIGMA_BEATS);
}

TempoFilter timing_make(Ramp ramp, float spread) {
  const float w = (float)ramp.w;
  return (TempoFilter){
      .ramp = ramp, .steady_w = w, .slop = 1, .pp = stroke_variance(w), .ww = squaref(spread * w)};
}

void timing_restart(TempoFilter* timing, Ramp ramp, float spread) {
  const TempoFilter old = *timing;
  *timing = timing_make(ramp, spread);
  timing->slop = old.slop;
}

void timing_jump(TempoFilter* timing, double ratio, float spread) {
  const Ramp ramp = timing->ramp;
  timing_restart(timing, (Ramp){ramp.time_s, ramp.phi, ramp.w * ratio}, spread);
}

void timing_coast(TempoFilter* timing) {
  timing->trend = timing->lean = 0;
  timing->ramp.w = blend((float)timing->ramp.w, timing->steady_w, COAST_ALPHA);
}

void timing_settle(TempoFilter* timing) {
  timing->trend = timing->lean = 0;
  timing->ramp.w = timing->steady_w;
}

double silence_drift(double beats) { return fmin(DRIFT_BEATS + DRIFT_SHARE * beats, MOST_DRIFT); }

void timing_advance(TempoFilter* timing, double time_s, Wander wander) {
  const float dt = (float)fmin(time_s - timing->ramp.time_s, LONGEST_GAP_S);
  const float w2 = squaref((float)timing->ramp.w);
  const float keep = TREND_S / (TREND_S + dt);
  const float gained = dt * keep;
  timing->ramp.w += gained * timing->trend / 2;
  timing->ramp.phi = ramp_at(timing->ramp, time_s);
  timing->ramp.w += gained * timing->trend / 2;
  timing->ramp.time_s = time_s;
  timing->trend *= keep;
  timing->tempo_age_s += dt;
  timing->steady_w = blend(timing->steady_w, (float)timing->ramp.w,
                           dt / (dt + fminf(timing->tempo_age_s, STEADY_S) + 1e-6F));

  // First w takes up the trend, then φ takes up w.
  const float agility =
      1 + LEAN_AGILITY * squaref(timing->lean) / stroke_variance((float)timing->ramp.w);
  timing->ww += gained * (2 * timing->wt + gained * timing->tt) + agility * wander.tempo * w2 * dt;
  timing->pw += gained * timing->pt;
  timing->wt = keep * (timing->wt + gained * timing->tt);
  timing->pt = keep * timing->pt + dt * timing->wt;
  timing->tt = keep * keep * timing->tt + wander.trend * w2 * dt;
  timing->pp += dt * (2 * timing->pw + dt * timing->ww) + wander.phase_s2 * w2 * dt;
  timing->pw += dt * timing->ww;
}

float timing_variance(const TempoFilter* timing, float sloppiness) {
  return timing->pp + sloppiness * timing->slop * stroke_variance((float)timing->ramp.w);
}

// A bell with heavy tails, close to Student's t.
float timing_density(const TempoFilter* timing, float sloppiness, float error) {
  const float variance = timing_variance(timing, sloppiness);
  const float base = 1 / (1 + error * error / (7 * variance));
  return 0.385F * (float)timing->ramp.w * squaref(base * base) / sqrtf(variance);
}

Ramp timing_corrected(const TempoFilter* timing, float sloppiness, float error) {
  const float variance = timing_variance(timing, sloppiness) + TAIL_WEIGHT * error * error;
  const Ramp ramp = timing->ramp;
  return (Ramp){ramp.time_s, ramp.phi + timing->pp / variance * error,
                ramp.w + timing->pw / variance * error};
}

void timing_correct(TempoFilter* timing, float sloppiness, float error) {
  const float expected = timing_variance(timing, sloppiness);
  const float variance = expected + TAIL_WEIGHT * error * error;
  const float surprise = clampf(1.2F * error * error / expected, 0, 4);
  timing->slop = clampf(timing->slop * blend(1, surprise, SLOP_ALPHA), 0.3F, 2.5F);
  timing->lean = blend(timing->lean, error * expected / variance, LEAN_ALPHA) + 1e-9F;
  const float gain_phi = timing->pp / variance;
  const float gain_w = timing->pw / variance;
  const float gain_trend = timing->pt / variance;
  timing->ramp = timing_corrected(timing, sloppiness, error);
  timing->trend += gain_trend * error;

  timing->tt -= gain_trend * timing->pt;
  timing->wt -= gain_w * timing->pt;
  timing->ww -= gain_w * timing->pw;
  timing->pt -= gain_phi * timing->pt;
  timing->pw -= gain_phi * timing->pw;
  timing->pp -= gain_phi * timing->pp;
}
