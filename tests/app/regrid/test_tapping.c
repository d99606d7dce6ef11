#include "../../support/check.h"
#include "app/regrid/one_tempo.h"
#include "app/regrid/tapping.h"
#include "base/noise.h"

enum { BEATS = 120, TAPS = 12 };

// In 4/4 from half a second in. `speeding` is the share by which it is faster at its end.
static BeatGrid song_at(double bpm, double speeding) {
  BeatGrid grid = {.bpm = speeding == 0 ? bpm : 0};
  double time_s = 0.5;
  for (int i = 0; i < BEATS; i++) {
    CHECK(grid_add(&grid, (GridBeat){time_s, i % 4, 1}));
    time_s += 60 / bpm / (1 + speeding * i / BEATS);
  }
  return grid;
}

static Frames chances_of(const BeatGrid* song) {
  Frames chances = {.width = CHANCES};
  CHECK(frames_add(&chances, (int)(grid_time_s(song, BEATS) * FRAMES_A_SECOND)));
  for (int frame = 0; frame < chances.count; frame++) {
    const double time_s = (double)frame / FRAMES_A_SECOND;
    const double off_s = time_s - grid_time_s(song, fmax(round(grid_position(song, time_s)), 0));
    frames_row(&chances, frame)[BEAT_CHANCE] = (float)(0.8 * exp(-pow(off_s / 0.02, 2) / 2));
  }
  return chances;
}

// The finger is shaky and 40 ms early, and misses a beat. Frees the grids, and returns the tempo.
static double check_mended(BeatGrid song, BeatGrid listed, int first_tapped) {
  Noise noise = noise_seeded(1);
  double taps_s[TAPS];
  for (int i = 0; i < TAPS; i++) {
    taps_s[i] = song.beats[first_tapped + i + (i > 6)].time_s - 0.04 + 0.02 * noise_normal(&noise);
  }
  Frames chances = chances_of(&song);
  Timing mended = {0};
  CHECK(
      tapping_mend_by(&chances, &(Timing){listed, 0}, (Taps){taps_s, TAPS}, &mended, &(Error){0}));
  int right = 0;
  for (int i = 0; i < BEATS && i + mended.pickup < mended.grid.count; i++) {
    const GridBeat beat = mended.grid.beats[i + mended.pickup];
    right += fabs(beat.time_s - song.beats[i].time_s) < 0.015 && beat.place == i % 4;
  }
  CHECK_BETWEEN(right, BEATS - 2, BEATS);
  const double bpm = mended.grid.bpm;
  frames_free(&chances);
  grid_free(&song);
  grid_free(&listed);
  grid_free(&mended.grid);
  return bpm;
}

TEST(a_few_bars_of_taps_give_a_steady_song_its_exact_tempo) {
  CHECK_NEAR(check_mended(song_at(104, 0), song_at(139, 0), 40), 104, 1e-9);
}

TEST(they_mend_all_of_a_song_that_speeds_up) {
  CHECK_EQUAL(check_mended(song_at(104, 0.15), song_at(139, 0), 40), 0);
}

TEST(they_leave_a_part_at_another_tempo_that_was_right) {
  BeatGrid song = song_at(80, 0);
  BeatGrid listed = song_at(80, 0);
  song.bpm = listed.bpm = 0;
  for (int i = 61; i < BEATS; i++) song.beats[i].time_s = song.beats[i - 1].time_s + 60.0 / 131;
  check_mended(song, listed, 80);
}

TEST(too_few_taps_or_ones_outside_the_song_are_refused) {
  BeatGrid song = song_at(120, 0);
  Frames chances = chances_of(&song);
  const Taps wrong[] = {{(double[]){1, 2, 3}, 3},
                        {(double[]){1, 1, 1, 1, 1}, 5},
                        {(double[]){1, 2, 3, 4, 1e9}, 5},
                        {(double[]){1, 2, NAN, 4, 5}, 5}};
  for (int i = 0; i < COUNT_OF(wrong); i++) {
    Error error = {0};
    CHECK(!tapping_mend_by(&chances, &(Timing){song, 0}, wrong[i], &(Timing){0}, &error));
    CHECK(strstr(error.text, "tap"));
  }
  frames_free(&chances);
  grid_free(&song);
}

TEST(one_tempo_is_found_exactly_from_a_map_that_swings) {
  BeatGrid song = song_at(135, 0);
  Timing swinging = {song_at(135, 0), 0};
  swinging.grid.bpm = 0;
  for (int i = 40; i < BEATS; i++) swinging.grid.beats[i].time_s += 0.6 * sin((i - 40) / 10.0);
  Frames chances = chances_of(&song);
  Timing fitted = {0};
  CHECK(one_tempo_fit_by(&chances, &swinging, &fitted));
  CHECK_NEAR(fitted.grid.bpm, 135, 1e-9);
  CHECK_NEAR(timing_start_s(&fitted), 0.5, 0.004);
  CHECK(timing_is_plain(&fitted) && !fitted.pickup);
  frames_free(&chances);
  grid_free(&song);
  grid_free(&swinging.grid);
  grid_free(&fitted.grid);
}
