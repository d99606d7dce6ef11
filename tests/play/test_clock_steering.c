#include "../support/check.h"
#include "play/clock_steering.h"

static bool count_resync(void* context, Cue cue) {
  *(int*)context += cue.kind == CUE_RESYNC;
  return true;
}

TEST(a_clock_that_is_over_half_a_beat_off_is_resynced_and_a_nearer_one_is_steered) {
  for (int far = 0; far <= 1; far++) {
    int resyncs = 0;
    ClockSteering steering = {0};
    const Chart chart = chart_make(NULL, &(Style){.beats_per_bar = 4});
    for (int beat = 0; beat < 16; beat++) {
      const double late_s = beat < 6 ? 0 : far ? 0.3 : 0.2;
      clock_steering_beat(&steering, (CueSink){count_resync, &resyncs},
                          (Ramp){beat / 2.0 + late_s, beat, 2}, &chart);
    }
    CHECK_EQUAL(resyncs, 1 + far);
    CHECK_NEAR(steering.ramp.phi, 15, 0.01);
  }
}
