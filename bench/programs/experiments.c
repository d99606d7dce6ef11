// Runs the shipped integrator through trials, for paper.py. One line a trial:
//
//   experiments MEAN_S SPREAD ALPHA FIRST_S PROBE RUNS TRIALS
//
// Intervals are normal with the given mean and relative spread, times PROBE. Each run starts from
// a weight that encodes FIRST_S. A line has the interval; 1/w after it; the time of the first
// response, or nan; and for each of BINS times up to 1.5 × MEAN_S, whether φ > θ, or nan.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/integrator.h"
#include "model/learning.h"

#define BINS 30
enum { MEAN_S = 1, SPREAD, ALPHA, FIRST_S, PROBE, RUNS, TRIALS, ARGUMENTS };
static const double BETA = 0.15;
static const double THETA = 0.85;
static const double SHORTEST = 0.1;  // of the mean: a shorter interval is drawn again

static void trial(Integrator* unit, double interval_s, double mean_s, double alpha) {
  double responding[BINS];
  double response_s = NAN;
  double now_s = 0;
  for (int bin = 0; bin <= BINS; bin++) {
    const double sample_s = bin < BINS ? (bin + 0.5) * 1.5 * mean_s / BINS : INFINITY;
    while (now_s < fmin(sample_s, interval_s) * (1 - 1e-12)) {
      const double step_s = fmin(fmin(sample_s, interval_s) - now_s, integrator_step_left_s(unit));
      if (isnan(response_s) && integrator_time_to(unit, THETA) <= step_s) {
        response_s = now_s + integrator_time_to(unit, THETA);
      }
      integrator_advance(unit, step_s);
      now_s += step_s;
    }
    if (bin < BINS) responding[bin] = sample_s > interval_s ? NAN : (double)(unit->phi > THETA);
  }
  integrator_reset(unit,
                   learned_weight(unit->w, integrator_correction(unit), alpha, MEAN_HARMONIC));
  printf("%g %g %g", interval_s, 1 / unit->w, response_s);
  for (int bin = 0; bin < BINS; bin++) printf(" %g", responding[bin]);
  putchar('\n');
}

int main(int argc, char** argv) {
  if (argc != ARGUMENTS) return EXIT_FAILURE;
  double given[ARGUMENTS] = {0};
  for (int i = 1; i < ARGUMENTS; i++) given[i] = strtod(argv[i], NULL);
  const uint64_t seed = (uint64_t)(given[MEAN_S] * 1e6 + given[SPREAD] * 1e5);
  Noise world = noise_seeded(~seed);
  for (uint64_t run = 0; run < (uint64_t)given[RUNS]; run++) {
    Integrator unit = integrator_make(1 / given[FIRST_S], BETA, seed + run);
    for (int n = 0; n < (int)given[TRIALS]; n++) {
      double share = 0;
      while (share < SHORTEST) share = 1 + given[SPREAD] * noise_normal(&world);
      trial(&unit, share * given[MEAN_S] * given[PROBE], given[MEAN_S], given[ALPHA]);
    }
  }
  return EXIT_SUCCESS;
}
