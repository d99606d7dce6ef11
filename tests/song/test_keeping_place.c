#include "../support/bar_clip.h"

// clang-format off
static const Rhythm ROCK_IN_THREE = {3, {{HAT, "xxxxxx"}, {SNARE, "..X..."}, {KICK, "X...Xx"}}};
static const Rhythm ONE_MORE = {1, {{SNARE, "Xxxx"}}};
static const Rhythm HALF_A_BAR = {2, {{SNARE, "Xxxx...."}, {48, "....Xxxx"}}};
static const Rhythm TURNED = {4, {{HAT, "xxxxxxxx"}, {SNARE, "X...X..."}, {KICK, "..X...Xx"}}};
static const Rhythm TUMBAO = {4, {{KICK, "...X..X....X..X."},
                                  {75,   "X..X..X...X.X..."},
                                  {63,   ".x..x..x.x...x.x"}}};
static const Rhythm LATE_BASS = {4, {{KICK, ".X...X...X...X.."}, {HAT, "x..x..x.x..x..x."}}};
// clang-format on

static Rig* under_way(double bpm, int bars) {
  Rig* rig = rig_with_bar_clip(bpm);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
  return rig;
}

// Strokes in no meter, on a pad or all round the kit, for so many of the song's bars.
static void play_freely(Drummer* drummer, int bars, int pad, double gap_s) {
  static const int KIT[] = {CRASH, SNARE, KICK, 45, 48, 43};
  double time_s = drummer->now_s;
  drummer_play(drummer, &SILENT_BAR, bars);
  while (time_s < drummer->now_s - 0.05) {
    drummer_hit(drummer, time_s, pad ? pad : KIT[(int)(6 * noise_uniform(&drummer->noise))], 80);
    time_s += gap_s * (0.65 + 0.7 * noise_uniform(&drummer->noise));
  }
}

TEST(rolls_and_swells_leave_the_tempo_and_the_place_alone) {
  const int pads[] = {SNARE, CRASH, 45};
  const double gaps_s[] = {0.04, 0.065, 0.09};
  for (int i = 0; i < 2 * COUNT_OF(pads); i++) {
    Rig* rig = under_way(i % 2 ? 92 : 131, 8);
    play_freely(&rig->drummer, 2 + i % 2, pads[i / 2], gaps_s[i / 2]);
    rig_play(rig);
    CHECK_NEAR(rig_get(rig, "bpm") / rig->drummer.bpm, 1, 0.01);
    CHECK_EQUAL(rig_get(rig, "state"), STATE_COASTING);
    drummer_play(&rig->drummer, &ROCK, 4);
    expect_in_place(rig, 1);
  }
}

TEST(a_free_ending_leaves_the_tempo_alone_and_does_not_hold_the_song_for_ever) {
  for (int bpm = 90; bpm <= 150; bpm += 20) {
    Rig* rig = under_way(bpm, 8);
    play_freely(&rig->drummer, 10, 0, 0.075);
    rig_until(rig, rig_beat_s(rig, 44));
    CHECK_NEAR(rig_get(rig, "bpm") / bpm, 1, 0.02);
    rig_play(rig);
    CHECK_EQUAL(rig_get(rig, "state"), STATE_LISTENING);
    rig_free(rig);
  }
}

TEST(the_notes_of_a_choked_cymbal_are_not_learned_on_either_of_its_zones) {
  static const Rhythm STABS = {4, {{CRASH, "X..."}, {KICK, "X.X."}, {SNARE, ".X.X"}}};
  const int edge = 55;
  for (int stray = CRASH; stray <= edge; stray += edge - CRASH) {
    Rig* rig = rig_new("shadow", 100);
    Drummer* drummer = &rig->drummer;
    drummer_count_in(drummer, 4, STICKS);
    drummer_play(drummer, &STABS, 10);
    for (int beat = 0; beat < 40; beat += 4) {
      const double grab_s = rig_beat_s(rig, beat + 0.5);
      drummer_hit(drummer, grab_s - 0.005, stray, 45);
      drummer_send(drummer, grab_s, (Message){0xA9, CRASH, 127});
      drummer_hit(drummer, grab_s + 0.15, stray, 30);
      drummer_send(drummer, grab_s + 0.57, (Message){0xA9, CRASH, 0});
      drummer_hit(drummer, grab_s + 0.6, stray, 35);
    }
    rig_play(rig);
    CHECK_EQUAL(rig_notes(rig, CRASH, rig_beat_s(rig, 15.5), INFINITY)->count, 6);
    CHECK_EQUAL(rig_notes(rig, edge, rig_beat_s(rig, 15.5), INFINITY)->count, 0);
    rig_free(rig);
  }
}

TEST(nor_are_soft_ones_well_before_the_choke_but_a_crash_that_is_choked_at_once_is) {
  static const Rhythm STABS = {4, {{CRASH, "X..."}, {KICK, "X.X."}, {SNARE, ".X.X"}}};
  const double grab_beats[] = {0.3, 0.7, 1.2};
  for (int i = 0; i < COUNT_OF(grab_beats); i++) {
    Rig* rig = rig_new("shadow", 100);
    Drummer* drummer = &rig->drummer;
    drummer_count_in(drummer, 4, STICKS);
    drummer_play(drummer, &STABS, 10);
    for (int beat = 0; beat < 40; beat += 4) {
      const double grab_s = rig_beat_s(rig, beat + grab_beats[i]);
      if (i) drummer_hit(drummer, grab_s - 0.12, CRASH, 35);
      drummer_hit(drummer, grab_s - 0.05, CRASH, 20);
      drummer_send(drummer, grab_s, (Message){0xA9, CRASH, 127});
      drummer_send(drummer, grab_s + 0.3, (Message){0xA9, CRASH, 0});
    }
    rig_play(rig);
    CHECK_EQUAL(rig_notes(rig, CRASH, rig_beat_s(rig, 15.5), INFINITY)->count, 6);
    rig_free(rig);
  }
}

static Rig* after_a_break(int bars, double late_beats) {
  Rig* rig = under_way(116, 6);
  drummer_play(&rig->drummer, &STOP, 1);
  drummer_play(&rig->drummer, &SILENT_BAR, bars);
  rig->drummer.now_s += late_beats * 60 / rig->drummer.bpm;
  drummer_play(&rig->drummer, &FUNK, 5);
  return rig;
}

TEST(in_a_long_break_it_falls_silent_and_carries_on_with_a_drummer_who_is_in_time) {
  for (int i = 0; i < 6; i++) {
    const int bars = i % 2 ? 7 : 3;
    Rig* rig = after_a_break(bars, 0.25 * (i % 3 - 1));
    rig_set(rig, "clock", 1);
    rig_until(rig, rig_beat_s(rig, 4 * (7 + bars) - 1));
    CHECK(rig_choice(rig, "state") == STATE_LISTENING && !rig_sounding(rig));
    CHECK_EQUAL(rig_count(rig, MIDI_STOP), 1);
    rig_play(rig);
    CHECK(rig_count(rig, MIDI_START) == 1 && rig_count(rig, MIDI_CONTINUE) == 1);
    expect_in_place(rig, 7 + bars + 2);
  }
}

TEST(a_drummer_who_comes_back_out_of_time_or_much_later_begins_a_new_song) {
  for (int later = 0; later <= 1; later++) {
    Rig* rig = later ? after_a_break(24, 0) : after_a_break(3, 1.5);
    rig_play(rig);
    CHECK_EQUAL(rig_notes(rig, BAR_CLIP_KEY, 0, INFINITY)->count, 2);
    rig_free(rig);
  }
}

TEST(a_dropped_or_added_beat_or_a_short_bar_moves_the_bar_line) {
  const Rhythm* const odd_bars[] = {&ROCK_IN_THREE, &HALF_A_BAR, &ONE_MORE};
  for (int i = 0; i < 2 * COUNT_OF(odd_bars); i++) {
    const Rhythm* groove = i % 2 ? &FUNK : &ROCK;
    Rig* rig = rig_with_bar_clip(108);
    drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, groove, 8);
    drummer_play(&rig->drummer, odd_bars[i / 2], 1);
    if (odd_bars[i / 2] == &ONE_MORE) {
      rig->drummer.beats[32].downbeat = false;  // it lengthens bar 8
    }
    drummer_play(&rig->drummer, groove, 12);
    expect_in_place(rig, odd_bars[i / 2] == &HALF_A_BAR ? 17 : 14);
  }
}

TEST(syncopation_and_a_bar_turned_around_do_not_move_it) {
  Rig* rig = under_way(108, 8);
  drummer_play(&rig->drummer, &SYNCOPATED, 8);
  drummer_play(&rig->drummer, &ROCK, 2);
  drummer_play(&rig->drummer, &TURNED, 1);
  drummer_play(&rig->drummer, &FUNK, 8);
  expect_in_place(rig, 1);
}

TEST(a_sudden_new_tempo_is_caught_with_no_bar_gained_or_lost) {
  const double factors[] = {1.25, 0.75, 0.8, 1.15};
  for (int i = 0; i < 3 * COUNT_OF(factors); i++) {
    Rig* rig = under_way(88 + 26 * (i % 3), 8);
    rig->drummer.bpm *= factors[i / 3];
    drummer_play(&rig->drummer, &ROCK, 8);
    expect_in_place(rig, 12);
  }
}

TEST(counted_in_percussion_whose_low_drum_avoids_the_beat_stays_on_the_beat) {
  for (int i = 0; i < 6; i++) {
    Rig* rig = rig_new("click", 86 + 17 * (i % 3));
    rig->drummer.jitter_s = 0.012;
    drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, i % 2 ? &TUMBAO : &LATE_BASS, 40);
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.06), 0);
    rig_free(rig);
  }
}

TEST(with_no_count_in_the_fills_and_crashes_tell_one_from_three) {
  static const Rhythm EVEN = {4, {{HAT, "xxxxxxxx"}, {SNARE, "..X...X."}, {KICK, "X...X..."}}};
  static const Rhythm HALF = {2, {{HAT, "xxxx"}, {SNARE, "..X."}, {KICK, "X..."}}};
  for (int bpm = 90; bpm <= 130; bpm += 20) {
    Rig* rig = rig_new("click", bpm);
    drummer_play(&rig->drummer, &HALF, 1);  // it is switched on at beat three
    for (int phrase = 0; phrase < 5; phrase++) {
      if (phrase) drummer_hit(&rig->drummer, rig->drummer.now_s, CRASH, 110);
      drummer_play(&rig->drummer, &EVEN, 3);
      drummer_play(&rig->drummer, &FILL, 1);
    }
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_clicks(rig, 2 + 4 * 9, 0.04), 0);
    rig_free(rig);
  }
}

TEST(none_of_this_depends_on_the_block_size) {
  Rig* rigs[] = {rig_new_at("backing", 120, 48000, 17), rig_new_at("backing", 120, 48000, 4096)};
  for (int i = 0; i < COUNT_OF(rigs); i++) {
    Drummer* drummer = &rigs[i]->drummer;
    rig_set(rigs[i], "clock", 1);
    drummer_count_in(drummer, 8, STICKS);
    drummer_play(drummer, &ROCK, 6);
    drummer_play(drummer, &ROCK_IN_THREE, 1);
    drummer_play(drummer, &ROCK, 5);
    play_freely(drummer, 2, SNARE, 0.05);
    drummer_play(drummer, &SILENT_BAR, 4);
    drummer_play(drummer, &FUNK, 3);
    rig_play(rigs[i]);
  }
  CHECK(rig_count(rigs[0], MIDI_CONTINUE) >= 2);
  CHECK(sequences_equal(&rigs[0]->offline.output, &rigs[1]->offline.output));
  for (int i = 0; i < COUNT_OF(rigs); i++) rig_free(rigs[i]);
}
