#include "model/integrator.h"

#include "base/numbers.h"
#include "model/learning.h"

static const double STEPS_AN_INTERVAL = 1000;  // fine enough for the bias to be under 1 %
static const double SHORTEST_STEP_S = 50e-6;   // bounds the work at the fastest rates
static const double FIRST_STEP_S = 1e-3;       // an event may come far sooner than w expects,
static const double STEP_GROWTH = 1.125;       // so steps start short and grow

// Equation 16: the drift w and the noise c dW, as one slope for the coming step.
static void begin_step(Integrator* unit, double longest_s) {
  if (unit->beta == 0) {
    unit->slope = unit->w;
    unit->step_s = unit->left_s = (1 - unit->phi) / unit->w;
    return;
  }
  const double step_s = clamp(1 / (STEPS_AN_INTERVAL * unit->w), SHORTEST_STEP_S, longest_s);
  const double diffusion = unit->beta * sqrt(unit->w * step_s) * noise_normal(&unit->noise);
  const double end = fabs(unit->phi + unit->w * step_s + diffusion);  // reflected at the floor
  unit->slope = (end - unit->phi) / step_s;
  unit->step_s = step_s;
  unit->left_s = end < 1 ? step_s : (1 - unit->phi) / unit->slope;
}

static void end_step(Integrator* unit) {
  if (unit->phi > 1 - 1e-9) {
    unit->phi = 1;  // the bound absorbs
    unit->overdue = true;
  } else {
    begin_step(unit, fmax(unit->step_s * STEP_GROWTH, FIRST_STEP_S));
  }
}

Integrator integrator_make(double w, double beta, uint64_t seed) {
  Integrator unit = {.beta = beta, .x = true, .noise = noise_seeded(seed)};
  integrator_reset(&unit, w);
  return unit;
}

void integrator_advance(Integrator* unit, double seconds) {
  while (unit->x) {
    const bool rising = unit->phi < 1;
    const double span_s = rising ? fmin(seconds, unit->left_s) : seconds;
    if (unit->overdue) unit->late_w = late_decay(unit->late_w, span_s);
    if (!rising) return;
    unit->phi = clamp(unit->phi + unit->slope * span_s, 0, 1);
    unit->left_s -= span_s;
    seconds -= span_s;
    if (unit->left_s > 0 && unit->phi < 1) return;
    end_step(unit);
  }
}

double integrator_time_to(const Integrator* unit, double threshold) {
  if (!unit->x) return INFINITY;
  if (unit->phi >= threshold) return 0;
  if (unit->slope <= 0) return INFINITY;
  const double seconds = (threshold - unit->phi) / unit->slope;
  return seconds <= unit->left_s ? seconds : INFINITY;
}

double integrator_step_left_s(const Integrator* unit) {
  return unit->x && unit->phi < 1 ? unit->left_s : INFINITY;
}

double integrator_correction(const Integrator* unit) {
  if (unit->overdue) return unit->late_w - unit->w;
  return early_correction(unit->w, fmax(unit->phi, unit->w / FASTEST_HZ));
}

void integrator_reset(Integrator* unit, double w) {
  unit->w = unit->late_w = clamp(w, SLOWEST_HZ, FASTEST_HZ);
  unit->overdue = false;
  integrator_generate(unit);
}

void integrator_generate(Integrator* unit) {
  unit->phi = 0;
  begin_step(unit, FIRST_STEP_S);
}

double integrator_elapsed_s(const Integrator* unit) { return unit->phi / unit->w; }

double integrator_remaining_s(const Integrator* unit) { return (1 - unit->phi) / unit->w; }
