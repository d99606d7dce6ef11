#include "app/jack/resampler.h"

#include "../../support/check.h"

#define CYCLE 256
enum { CYCLES = 400 };

TEST(a_tone_keeps_its_pitch_and_has_no_click_at_any_ratio) {
  const double ratios[] = {44100.0 / 48000, 48000.0 / 44100, 2, 1};
  static Resampler resampler;
  static float out[CYCLES * CYCLE];
  CHECK(resampler_init(&resampler));
  for (int r = 0; r < COUNT_OF(ratios); r++) {
    const double step = 0.05;  // radians a frame in
    int64_t given = 0;
    for (ptrdiff_t cycle = 0; cycle < CYCLES; cycle++) {
      float in[2 * CYCLE];
      const uint32_t frames =
          (uint32_t)((int64_t)((double)(cycle + 1) * CYCLE / ratios[r]) - given);
      for (uint32_t i = 0; i < frames; i++) in[i] = (float)sin(step * (double)given++);
      resampler_run(&resampler, ratios[r], in, frames, out + cycle * CYCLE, CYCLE);
    }
    // Only a sine of that pitch has each sample in this relation to its neighbours.
    double worst = 0;
    double peak = 0;
    for (int i = 2 * CYCLE; i < CYCLES * CYCLE - 1; i++) {
      worst = fmax(worst, fabs(out[i - 1] + out[i + 1] - 2 * cos(step / ratios[r]) * out[i]));
      peak = fmax(peak, out[i]);
    }
    CHECK_BETWEEN(worst, 0, 2e-5);
    CHECK_NEAR(peak, 1, 0.01);
  }
  resampler_free(&resampler);
}
