#include <stdlib.h>
#include <string.h>

#include "../../support/check.h"
#include "app/analysis/click_beats.h"
#include "base/noise.h"

#define RATE_HZ 22050
static const double START_S = 0.25;

// A letter a tick: A accents a bar, b is a beat, and s a part of one. x is a click with a word over
// it, and a space is silence.
typedef struct {
  const char* ticks;
  int repeats;
  double tick_s;
  double loosely_db;
} Pattern;

static void add_tick(float* samples, char letter, double gain, Noise* noise) {
  const double hz = letter == 'A' ? 1600 : 1000;
  gain *= letter == 's' ? 0.2 : 0.5;
  for (int i = 0; letter != ' ' && i < RATE_HZ / 20; i++) {
    samples[i] += (float)(gain * sin(2 * M_PI * hz * i / RATE_HZ) * exp(-i * 120.0 / RATE_HZ));
  }
  const double word_hz = 100 + 200 * noise_uniform(noise);
  for (int i = -RATE_HZ / 10; letter == 'x' && i < RATE_HZ / 10; i++) {
    samples[i] += (float)(0.4 * sin(2 * M_PI * word_hz * i / RATE_HZ));
  }
}

// Of some patterns one after another, of which the last has no ticks.
static ClickBeats beats_of_patterns(const Pattern* patterns, double hint_bpm) {
  enum { FRAMES = 60 * RATE_HZ };
  float* samples = calloc(FRAMES, sizeof *samples);
  Noise noise = noise_seeded(1);
  double time_s = START_S;
  for (const Pattern* pattern = patterns; samples && pattern->ticks; pattern++) {
    const int length = (int)strlen(pattern->ticks);
    for (int i = 0; i < length * pattern->repeats; i++) {
      const double gain = gain_of_db((float)(pattern->loosely_db * noise_uniform(&noise)));
      add_tick(samples + lround(time_s * RATE_HZ), pattern->ticks[i % length], gain, &noise);
      time_s += pattern->tick_s;
    }
  }
  Envelope envelope;
  Clicks clicks = {0};
  ClickBeats beats = {0};
  CHECK(envelope_init(&envelope, FRAMES, RATE_HZ));
  envelope_feed(&envelope, samples, FRAMES, 1);
  CHECK(clicks_find(&envelope, &clicks) && click_beats(&clicks, hint_bpm, &beats));
  free(clicks.at);
  envelope_free(&envelope);
  free(samples);
  return beats;
}

#define BEATS_OF(hint_bpm, ...) beats_of_patterns((const Pattern[]){__VA_ARGS__, {0}}, hint_bpm)

static void check_steady(ClickBeats beats, double bpm, int meter) {
  CHECK_NEAR(beats.grid.bpm, bpm, 1e-6);
  CHECK_EQUAL(beats.has_bars, meter > 0);
  for (int i = 0; i < beats.grid.count; i++) {
    CHECK_NEAR(beats.grid.beats[i].time_s, START_S + i * 60 / bpm, 0.001);
    if (meter) CHECK_EQUAL(beats.grid.beats[i].place, i % meter);
  }
  grid_free(&beats.grid);
}

TEST(a_click_gives_its_tempo_and_its_accents_give_the_meter) {
  check_steady(BEATS_OF(0, {"Abbb", 12, 60 / 123.5, 0}), 123.5, 4);
  check_steady(BEATS_OF(0, {"Abb", 12, 60 / 180.0, 0}), 180, 3);
  check_steady(BEATS_OF(0, {"Ab", 20, 60 / 100.0, 0}), 100, 2);
  check_steady(BEATS_OF(0, {"Abbbbbb", 9, 60 / 250.0, 0}), 250, 7);
  check_steady(BEATS_OF(0, {"b", 40, 60 / 90.0, 0}), 90, 0);
}

TEST(ticks_between_the_beats_are_no_beats) {
  check_steady(BEATS_OF(0, {"Asbsbsbs", 10, 30 / 70.0, 0}), 70, 4);
  check_steady(BEATS_OF(0, {"Assbssbssbss", 10, 20 / 66.0, 0}), 66, 4);
  check_steady(BEATS_OF(0, {"Asssbsssbsssbsss", 10, 15 / 72.0, 0}), 72, 4);
  check_steady(BEATS_OF(0, {"Abbbbbbb", 10, 30 / 126.0, 0}), 126, 4);
  check_steady(BEATS_OF(0, {"bs", 40, 30 / 96.0, 0}), 96, 0);
  check_steady(BEATS_OF(80, {"Abbbbbbb", 10, 30 / 80.0, 0}), 80, 4);
}

TEST(clicks_that_are_left_out_or_spoken_over_are_filled_in) {
  check_steady(BEATS_OF(0, {"A b Abbb", 1, 0.5, 0}, {"AbbbAbbbAbbbxbxb", 5, 0.5, 0}), 120, 4);
}

TEST(a_click_may_change_tempo_and_have_odd_bars) {
  ClickBeats beats = BEATS_OF(0, {"Abbb", 6, 0.5, 0}, {"AbAbbbb", 1, 0.5, 0}, {"Abbb", 6, 0.75, 0});
  const BeatGrid* grid = &beats.grid;
  CHECK_EQUAL(grid->bpm, 0);
  CHECK_EQUAL(grid->count, 55);
  if (grid->count == 55) {
    CHECK_EQUAL(grid_bar_length(grid, 24, 4), 2);
    CHECK_EQUAL(grid_bar_length(grid, 26, 4), 5);
    CHECK_EQUAL(grid->beats[51].place, 0);
    CHECK_NEAR(grid->beats[51].time_s, START_S + 31 * 0.5 + 20 * 0.75, 0.001);
  }
  grid_free(&beats.grid);
}

TEST(a_wood_block_that_is_played_by_hand_is_no_click_track) {
  ClickBeats beats = BEATS_OF(0, {"b", 80, 0.5, 4});
  CHECK_EQUAL(beats.grid.count, 0);
  grid_free(&beats.grid);
}
