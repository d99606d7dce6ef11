#include "../../support/check.h"
#include "app/analysis/beat_network.h"
#include "app/analysis/music_beats.h"

enum { BEATS = 160 };

// What the network says of a beat: when, and how surely.
typedef GridBeat (*Said)(int beat);

static void add_peak(const Frames* chances, Chance chance, double time_s, float height) {
  for (int frame = (int)(time_s * FRAMES_A_SECOND) - 1, i = 0; i < 4; i++, frame++) {
    const float away = fabsf((float)(frame - time_s * FRAMES_A_SECOND));
    frames_row(chances, frame)[chance] += height * fmaxf(1 - away / 2, 0);
  }
}

static BeatGrid grid_of(Said said, Certainty wanted) {
  const Span span = {said(0).time_s, said(BEATS - 1).time_s + 0.2};
  Frames chances = {.width = CHANCES};
  CHECK(frames_add(&chances, (int)(span.to_s + 2) * FRAMES_A_SECOND));
  for (int i = 0; i < BEATS; i++) {
    const GridBeat beat = said(i);
    add_peak(&chances, BEAT_CHANCE, beat.time_s, beat.weight);
    if (!beat.place) add_peak(&chances, DOWNBEAT_CHANCE, beat.time_s, beat.weight);
  }
  BeatGrid grid = {0};
  Certainty certainty = BEAT_NONE;
  CHECK(music_beats(&chances, span, 0, &grid, &certainty));
  CHECK_EQUAL(certainty, wanted);
  frames_free(&chances);
  return grid;
}

static void check_grid(BeatGrid grid, Said truth, double bpm) {
  CHECK_NEAR(grid.bpm, bpm, 1e-9);
  CHECK_EQUAL(grid.count, BEATS);
  for (int i = 0; i < min_int(grid.count, BEATS); i++) {
    CHECK_NEAR(grid.beats[i].time_s, truth(i).time_s, 0.012);
    CHECK_EQUAL(grid.beats[i].place, truth(i).place);
  }
  grid_free(&grid);
}

static GridBeat steady(int beat) { return (GridBeat){1 + beat * 60 / 117.0, beat % 4, 0.9F}; }

static GridBeat with_a_pause_and_a_push(int beat) {
  GridBeat said = steady(beat);
  if (beat >= 40 && beat < 48) said.weight = 0;
  if (beat >= 100 && beat < 108) said.time_s -= 30 / 117.0, said.weight = 0.6F;
  return said;
}

TEST(one_tempo_holds_through_a_pause_and_a_passage_of_off_beats) {
  check_grid(grid_of(with_a_pause_and_a_push, BEAT_SURE), steady, 117);
}

static GridBeat slowing_at_the_end(int beat) {
  GridBeat said = steady(beat);
  said.time_s += 0.004 * pow(max_int(beat - 144, 0), 2);
  return said;
}

TEST(a_song_that_slows_only_at_its_end_has_no_one_tempo) {
  check_grid(grid_of(slowing_at_the_end, BEAT_SURE), slowing_at_the_end, 0);
}

static GridBeat with_an_odd_bar(int beat) {
  return (GridBeat){steady(beat).time_s, (beat < 66 ? beat : beat - 66) % 4, 0.9F};
}

TEST(an_odd_bar_is_found) { check_grid(grid_of(with_an_odd_bar, BEAT_SURE), with_an_odd_bar, 117); }

static GridBeat drifting(int beat) {
  GridBeat said = steady(beat);
  said.time_s += 0.3 * sin(beat / 25.0);
  return said;
}

static GridBeat drifting_with_a_long_push(int beat) {
  GridBeat said = drifting(beat);
  if (beat >= 60 && beat < 84) said.time_s -= 30 / 117.0, said.weight = 0.6F;
  return said;
}

TEST(a_drifting_tempo_is_not_drawn_over_to_a_passage_of_off_beats) {
  BeatGrid grid = grid_of(drifting_with_a_long_push, BEAT_UNSURE);
  CHECK_EQUAL(grid.count, BEATS);
  for (int i = 0; i < min_int(grid.count, BEATS); i++) {
    CHECK_NEAR(grid.beats[i].time_s, drifting(i).time_s, 0.04);
  }
  grid_free(&grid);
}

static GridBeat slipping(int beat) {
  GridBeat said = steady(beat);
  said.time_s += clamp(0.04 * (beat - 120), 0, 0.13);
  return said;
}

TEST(a_grid_that_slips_by_a_sixteenth_is_not_sure) {
  BeatGrid grid = grid_of(slipping, BEAT_UNSURE);
  grid_free(&grid);
}

TEST(between_beats_and_off_beats_that_are_alike_the_first_sound_decides) {
  const Span span = {steady(0).time_s, steady(BEATS - 1).time_s + 0.2};
  Frames chances = {.width = CHANCES};
  CHECK(frames_add(&chances, (int)(span.to_s + 2) * FRAMES_A_SECOND));
  for (int i = 0; i < BEATS; i++) {
    for (Chance chance = 0; chance <= (i % 4 ? BEAT_CHANCE : DOWNBEAT_CHANCE); chance++) {
      add_peak(&chances, chance, steady(i).time_s, 0.25F);
      add_peak(&chances, chance, steady(i).time_s + 30 / 117.0, 0.3F);
    }
  }
  BeatGrid grid = {0};
  CHECK(music_beats(&chances, span, 0, &grid, &(Certainty){0}));
  check_grid(grid, steady, 117);
  frames_free(&chances);
}

static GridBeat after_an_off_beat(int beat) {
  GridBeat said = steady(beat);
  if (!beat) said.time_s += 30 / 117.0;
  return said;
}

TEST(a_grid_whose_music_begins_on_an_off_beat_is_not_sure) {
  BeatGrid grid = grid_of(after_an_off_beat, BEAT_UNSURE);
  grid_free(&grid);
}

static GridBeat faint(int beat) { return (GridBeat){steady(beat).time_s, beat % 4, 0.25F}; }

TEST(faint_beats_give_a_grid_that_is_not_sure) {
  check_grid(grid_of(faint, BEAT_UNSURE), steady, 117);
}
