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

static Frames chances_of(Said said) {
  Frames chances = {.width = CHANCES};
  CHECK(frames_add(&chances, (int)(said(BEATS - 1).time_s + 3) * FRAMES_A_SECOND));
  for (int i = 0; i < BEATS; i++) {
    const GridBeat beat = said(i);
    add_peak(&chances, BEAT_CHANCE, beat.time_s, beat.weight);
    if (!beat.place) add_peak(&chances, DOWNBEAT_CHANCE, beat.time_s, beat.weight);
  }
  return chances;
}

// Frees the chances.
static BeatGrid grid_by(Frames chances, Said said, double hint_bpm, Doubt* doubt) {
  const Span span = {said(0).time_s, said(BEATS - 1).time_s + 0.2};
  BeatGrid grid = {0};
  *doubt = (Doubt){0};
  CHECK(music_beats(&chances, span, hint_bpm, &grid, doubt));
  frames_free(&chances);
  return grid;
}

typedef enum { SURE, UNSURE } Certainty;

static BeatGrid grid_of(Said said, Certainty wanted) {
  Doubt doubt;
  const BeatGrid grid = grid_by(chances_of(said), said, 0, &doubt);
  CHECK_EQUAL(doubt.is_unsure, wanted == UNSURE);
  return grid;
}

static void check_grid(BeatGrid grid, Said truth, double bpm) {
  CHECK_NEAR(grid.bpm, bpm, 1e-9);
  CHECK_EQUAL(grid.count, BEATS);
  for (int i = 0; i < min_int(grid.count, BEATS); i++) {
    CHECK_NEAR(grid.beats[i].time_s, truth(i).time_s, bpm > 0 ? 0.012 : 0.03);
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
  check_grid(grid_of(with_a_pause_and_a_push, SURE), steady, 117);
}

static GridBeat slowing_at_the_end(int beat) {
  GridBeat said = steady(beat);
  said.time_s += 0.004 * pow(max_int(beat - 144, 0), 2);
  return said;
}

TEST(a_song_that_slows_only_at_its_end_has_no_one_tempo) {
  check_grid(grid_of(slowing_at_the_end, SURE), slowing_at_the_end, 0);
}

static GridBeat with_an_odd_bar(int beat) {
  return (GridBeat){steady(beat).time_s, (beat < 66 ? beat : beat - 66) % 4, 0.9F};
}

TEST(an_odd_bar_is_found_and_marked_to_be_checked) {
  Doubt doubt;
  check_grid(grid_by(chances_of(with_an_odd_bar), steady, 0, &doubt), with_an_odd_bar, 117);
  CHECK_EQUAL(doubt.passage_count, 1);
  CHECK_NEAR(doubt.passages[0].from_s, steady(64).time_s, 0.02);
}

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
  BeatGrid grid = grid_of(drifting_with_a_long_push, UNSURE);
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
  BeatGrid grid = grid_of(slipping, UNSURE);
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
  CHECK(music_beats(&chances, span, 0, &grid, &(Doubt){0}));
  check_grid(grid, steady, 117);
  frames_free(&chances);
}

static GridBeat after_an_off_beat(int beat) {
  GridBeat said = steady(beat);
  if (!beat) said.time_s += 30 / 117.0;
  return said;
}

TEST(a_grid_whose_music_begins_on_an_off_beat_is_not_sure) {
  BeatGrid grid = grid_of(after_an_off_beat, UNSURE);
  grid_free(&grid);
}

static GridBeat faint(int beat) { return (GridBeat){steady(beat).time_s, beat % 4, 0.25F}; }

TEST(faint_beats_give_a_grid_that_is_not_sure) { check_grid(grid_of(faint, UNSURE), steady, 117); }

static GridBeat at_90(int beat) { return (GridBeat){1 + beat * 60 / 90.0, beat % 4, 1}; }

TEST(a_stated_tempo_is_obeyed_unless_it_is_no_way_to_count_the_beats) {
  const double stated[] = {180, 45, 90, 135, 101};
  const double found[] = {180, 45, 90, 135, 90};
  for (int i = 0; i < COUNT_OF(stated); i++) {
    Doubt doubt;
    BeatGrid grid = grid_by(chances_of(at_90), at_90, stated[i], &doubt);
    CHECK_NEAR(grid.bpm, found[i], 1e-9);
    CHECK_NEAR(grid.beats[0].time_s, 1, 0.012);
    CHECK(!grid.beats[0].place && (found[i] == stated[i] || doubt.is_unsure));
    grid_free(&grid);
  }
}

static GridBeat from_150_to_200(int beat) {
  return (GridBeat){1 + 0.4 * min_int(beat, 80) + 0.3 * max_int(beat - 80, 0), beat % 4, 0.8F};
}

static GridBeat from_140_to_85(int beat) {
  return (GridBeat){1 + min_int(beat, 96) * 60 / 140.0 + max_int(beat - 96, 0) * 60 / 85.0,
                    beat % 4, 0.8F};
}

TEST(a_sudden_change_of_tempo_is_followed) {
  const Said songs[] = {from_150_to_200, from_140_to_85};
  for (int i = 0; i < COUNT_OF(songs); i++) {
    check_grid(grid_by(chances_of(songs[i]), songs[i], 0, &(Doubt){0}), songs[i], 0);
  }
}

static GridBeat in_two(int beat) { return (GridBeat){1 + beat * 60 / 52.0, beat % 2, 0.8F}; }

TEST(compound_time_has_bars_of_two) {
  const Frames chances = chances_of(in_two);
  for (int frame = 0; frame < chances.count; frame++) {
    frames_row(&chances, frame)[COMPOUND_CHANCE] = 0.9F;
  }
  const BeatGrid grid = grid_by(chances, in_two, 0, &(Doubt){0});
  CHECK(grid.is_compound);
  check_grid(grid, in_two, 52);
}

TEST(a_third_beat_that_is_nearly_as_strong_as_the_first_is_offered_as_beat_one) {
  const Frames chances = chances_of(steady);
  for (int i = 2; i < BEATS; i += 4) add_peak(&chances, DOWNBEAT_CHANCE, steady(i).time_s, 0.8F);
  Doubt doubt;
  check_grid(grid_by(chances, steady, 0, &doubt), steady, 117);
  CHECK(doubt.other_count == 1 && doubt.others[0].move_beats == 2 && !doubt.passage_count);
}

TEST(beats_between_the_beats_offer_the_double_tempo) {
  const Frames chances = chances_of(at_90);
  for (int i = 0; i < BEATS; i++) {
    add_peak(&chances, BEAT_CHANCE, at_90(i).time_s + 30 / 90.0, 0.5F);
  }
  Doubt doubt;
  check_grid(grid_by(chances, at_90, 0, &doubt), at_90, 90);
  CHECK(doubt.other_count == 1 && doubt.others[0].doublings == 1);
}
