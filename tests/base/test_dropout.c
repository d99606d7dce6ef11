// The watch on the monotonic clock, against hosts that call in different ways.
#include "../support/check.h"
#include "base/dropout.h"
#include "base/noise.h"

typedef struct {
  double block_s;
  int burst;        ///< blocks that it runs back to back in a cycle
  double speed;     ///< against the wall
  double jitter_s;  ///< how late a cycle may be woken
  double stall_s;   ///< at ten seconds
  double haste;     ///< the speed at which it catches up after that, or 0 if it never does
} Caller;

static double lost_by(Caller caller) {
  DropoutWatch watch = {0};
  Noise noise = noise_seeded(1);
  const double cycle_s = caller.block_s * caller.burst;
  double lost_s = 0;
  for (int cycle = 0; cycle * cycle_s < 30; cycle++) {
    const double start_s = cycle * cycle_s;
    const double regained_s = caller.haste > 0 ? (start_s - 10) * (1 - 1 / caller.haste) : 0;
    const double late_s = start_s < 10 ? 0 : fmax(caller.stall_s - regained_s, 0);
    const double now_s =
        1000 + start_s / caller.speed + late_s + caller.jitter_s * noise_uniform(&noise);
    for (int block = 0; block < caller.burst; block++) {
      lost_s += dropout_watch(&watch, now_s + block * 1e-5,
                              start_s + block * caller.block_s + lost_s, caller.block_s);
    }
  }
  return lost_s;
}

TEST(time_that_a_live_host_gives_up_is_measured) {
  const Caller callers[] = {
      {64 / 48e3, 1, 1, 0.001, 0.03, 0},        {256 / 48e3, 1, 1.0002, 0.002, 0.15, 0},
      {1024 / 48e3, 1, 0.9998, 0.003, 0.25, 0}, {256 / 48e3, 32, 1, 0.001, 0.15, 0},
      {8192 / 48e3, 1, 1, 0.002, 2, 0},
  };
  for (int i = 0; i < COUNT_OF(callers); i++) {
    CHECK_NEAR(lost_by(callers[i]), callers[i].stall_s, 0.003);
  }
}

TEST(no_time_is_lost_by_a_host_that_jitters_drifts_catches_up_or_is_offline) {
  const Caller callers[] = {
      {64 / 48e3, 1, 1, 0.012, 0, 0},       {1024 / 48e3, 1, 1, 0.025, 0, 0},
      {256 / 48e3, 32, 1, 0.004, 0, 0},     {256 / 48e3, 1, 0.9995, 0.001, 0, 0},
      {256 / 48e3, 1, 1, 0.001, 0.15, 100}, {256 / 48e3, 1, 1, 0, 0.15, 1.5},
      {256 / 48e3, 1, 500, 0, 0.15, 0},     {256 / 48e3, 1, 1.2, 0, 0.15, 0},
      {256 / 48e3, 1, 0.8, 0, 0.15, 0},     {256 / 48e3, 1, 0.05, 0, 0.15, 0},
  };
  for (int i = 0; i < COUNT_OF(callers); i++) CHECK_EQUAL(lost_by(callers[i]), 0);
}
