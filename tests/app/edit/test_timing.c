#include "../../support/check.h"
#include "app/edit/timing.h"

// At 120 BPM in 4/4, with a downbeat at this time.
static Timing timing_from(double downbeat_s, double begins_s) {
  BeatGrid grid = {.bpm = 120};
  for (int i = 0; i < 40; i++) CHECK(grid_add(&grid, (GridBeat){downbeat_s + i / 2.0, i % 4, 1}));
  grid_trim(&grid, begins_s - 0.1, INFINITY);
  Timing timing = {0};
  CHECK(timing_of_music(&grid, begins_s, &timing));
  grid_free(&grid);
  return timing;
}

static void check_start(Timing timing, double start_s, int pickup) {
  CHECK_NEAR(timing_start_s(&timing), start_s, 1e-9);
  CHECK_EQUAL(timing.pickup, pickup);
  CHECK(timing_is_plain(&timing));
  grid_free(&timing.grid);
}

static Timing edited(Timing old, GridEdit edit) {
  Timing timing = {0};
  CHECK(timing_edit(&old, edit, &timing));
  grid_free(&old.grid);
  return timing;
}

TEST(music_that_begins_late_in_a_bar_has_a_pickup_and_early_in_it_a_rest) {
  check_start(timing_from(1, 0.96), 1, 0);
  check_start(timing_from(1, 1.5), 1, 0);
  check_start(timing_from(1, 2), 3, 2);
  check_start(timing_from(1, 2.75), 3, 1);
}

TEST(a_bar_that_began_before_the_file_is_a_pickup) {
  check_start(timing_from(-0.005, 0), -0.005, 0);
  check_start(timing_from(-0.5, 0), 1.5, 3);
  check_start(edited(timing_from(0.1, 0.1), (GridEdit){.move_beats = -1}), 1.6, 3);
}

TEST(moving_bar_1_keeps_what_comes_before_unless_that_is_a_bar_or_more) {
  check_start(edited(timing_from(1, 1), (GridEdit){.move_beats = 2}), 2, 2);
  check_start(edited(timing_from(1, 1), (GridEdit){.move_beats = 4}), 3, 0);
  check_start(edited(timing_from(1, 2), (GridEdit){.move_beats = -2}), 2, 0);
}

static Timing in_meter(Timing old, const char* meter) {
  GridEdit edit = {0};
  CHECK(timing_read_meter(meter, &edit, &(Error){0}));
  return edited(old, edit);
}

TEST(a_quick_waltz_and_six_eight_share_their_eighths_and_a_shuffle_keeps_its_beats) {
  Timing timing = in_meter(in_meter(timing_from(1, 1), "3/4"), "6/8");
  CHECK(timing.grid.bpm == 40 && timing_signature(&timing).count == 6);
  CHECK_NEAR(timing_bar_s(&timing, 1), 4, 1e-9);
  timing = in_meter(timing, "3");
  CHECK_NEAR(timing.grid.bpm, 120, 1e-9);
  timing = in_meter(in_meter(timing, "4"), "12/8");
  CHECK_NEAR(timing.grid.bpm, 120, 1e-9);
  CHECK(timing.grid.is_compound && grid_meter(&timing.grid) == 4);
  grid_free(&timing.grid);
}
