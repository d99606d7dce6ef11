#include "../support/check.h"
#include "model/integrator.h"
#include "model/learning.h"

static const double INTERVALS[] = {0.8, 1.3, 0.4, 2.5, 1.0, 0.7};

static void trial(Integrator* unit, double interval_s, double alpha, Mean mean) {
  integrator_advance(unit, interval_s);
  integrator_reset(unit, learned_weight(unit->w, integrator_correction(unit), alpha, mean));
}

static double first_response_s(Integrator* unit, double theta) {
  double elapsed_s = 0;
  while (isinf(integrator_time_to(unit, theta))) {
    elapsed_s += integrator_step_left_s(unit);
    integrator_advance(unit, integrator_step_left_s(unit));
  }
  return elapsed_s + integrator_time_to(unit, theta);
}

TEST(one_trial_corrects_an_early_event_and_a_late_one) {
  for (int i = 0; i < COUNT_OF(INTERVALS); i++) {
    Integrator unit = integrator_make(1, 0, 0);
    trial(&unit, INTERVALS[i], 1, MEAN_HARMONIC);
    CHECK_NEAR(integrator_time_to(&unit, 1), INTERVALS[i], 1e-12);
  }
}

TEST(lemma_1_a_falling_rate_learns_the_mean_of_the_rates) {
  Integrator unit = integrator_make(SLOWEST_HZ, 0, 0);
  double rates = 0;
  for (int i = 0; i < COUNT_OF(INTERVALS); i++) {
    trial(&unit, INTERVALS[i], falling_alpha((unsigned)i + 1), MEAN_HARMONIC);
    rates += 1 / INTERVALS[i];
    CHECK_NEAR(unit.w, rates / (i + 1), 1e-9);
  }
}

TEST(theorem_2_and_equation_15_are_moving_means_of_rates_and_of_intervals) {
  Integrator harmonic = integrator_make(1, 0, 0);
  Integrator arithmetic = harmonic;
  double rate = 1;
  double interval = 1;
  for (int i = 0; i < COUNT_OF(INTERVALS); i++) {
    trial(&harmonic, INTERVALS[i], 0.3, MEAN_HARMONIC);
    trial(&arithmetic, INTERVALS[i], 0.3, MEAN_ARITHMETIC);
    rate = 0.7 * rate + 0.3 / INTERVALS[i];
    interval = 0.7 * interval + 0.3 * INTERVALS[i];
    CHECK_NEAR(harmonic.w, rate, 1e-12);
    CHECK_NEAR(1 / arithmetic.w, interval, 1e-12);
  }
}

TEST(learning_and_noisy_responses_scale_from_50_ms_to_360_s) {
  const double scales_s[] = {0.05, 1, 15, 360};
  const int trials = 400;
  for (int i = 0; i < COUNT_OF(scales_s); i++) {
    Integrator unit = integrator_make(0.25 / scales_s[i], 0, 0);
    for (int n = 0; n < 20; n++) trial(&unit, scales_s[i], 0.1, MEAN_HARMONIC);
    CHECK_NEAR(unit.w * scales_s[i], 1 - 0.75 * pow(0.9, 20), 1e-9);

    unit = integrator_make(1 / scales_s[i], 0.15, (uint64_t)i);
    double sum = 0;
    double squares = 0;
    for (int n = 0; n < trials; n++) {
      const double share = first_response_s(&unit, 0.85) / scales_s[i];
      sum += share;
      squares += share * share;
      integrator_reset(&unit, unit.w);
    }
    CHECK_NEAR(sum / trials, 0.844, 0.025);
    CHECK_NEAR(sqrt(squares / trials - pow(sum / trials, 2)), 0.137, 0.02);
  }
}

TEST(noise_stays_above_the_floor_and_the_bound_absorbs_it) {
  Integrator unit = integrator_make(1, 1, 3);
  double before = 0;
  for (int step = 0; step < 20000; step++) {
    integrator_advance(&unit, 0.001);
    CHECK_BETWEEN(unit.phi, before == 1 ? 1 : 0, 1);
    before = unit.phi;
  }
  CHECK_EQUAL(unit.phi, 1);
}

TEST(the_correction_comes_from_phi_and_not_from_the_time_that_passed) {
  Integrator unit = integrator_make(1, 0.3, 5);
  integrator_advance(&unit, 0.3);
  CHECK(fabs(unit.phi - 0.3) > 0.01);
  CHECK_NEAR(unit.w + integrator_correction(&unit), 1 / unit.phi, 1e-12);
}

TEST(phi_holds_while_the_stimulus_is_off) {
  Integrator unit = integrator_make(0.5, 0, 0);
  integrator_advance(&unit, 0.5);
  unit.x = false;
  integrator_advance(&unit, 100);
  CHECK_NEAR(integrator_elapsed_s(&unit), 0.5, 1e-12);
  CHECK_NEAR(integrator_remaining_s(&unit), 1.5, 1e-12);
  CHECK(isinf(integrator_time_to(&unit, 1)));
}
