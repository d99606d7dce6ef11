#include "../support/bar_clip.h"

static void noodle(Drummer* drummer, double seconds, uint64_t seed) {
  static const int PADS[] = {KICK, SNARE, SNARE, HAT, 45, 48, 43, CRASH};
  Noise noise = noise_seeded(seed);
  for (const double end_s = drummer->now_s + seconds; drummer->now_s < end_s;) {
    drummer_hit(drummer, drummer->now_s, PADS[(int)(noise_uniform(&noise) * 8)], 80);
    drummer->now_s += 0.1 * pow(15, noise_uniform(&noise));
  }
}

static int notes_since(Rig* rig, double from_s) {
  rig_play(rig);
  return rig_notes(rig, ANY_NOTE, from_s, INFINITY)->count;
}

static void play_song(Rig* rig, bool counted) {
  rig->drummer.now_s += 4;
  drummer_count_in(&rig->drummer, counted ? 4 : 0, STICKS);
  rig_top(rig);
  drummer_play(&rig->drummer, &ROCK, 5);
}

TEST(unmetred_hits_start_nothing_before_a_song_or_after_one) {
  for (uint64_t seed = 1; seed <= 6; seed++) {
    Rig* rig = rig_with_bar_clip(110);
    noodle(&rig->drummer, 30, seed);
    CHECK_EQUAL(notes_since(rig, 0), 0);
    play_song(rig, true);
    const double over_s = rig->drummer.now_s += 6;
    noodle(&rig->drummer, 20, seed + 100);
    CHECK_EQUAL(notes_since(rig, over_s), 0);
    CHECK_EQUAL(rig_wrong_bars(rig, 1), 0);
    rig_free(rig);
  }
}

TEST(when_only_a_count_may_start_it_a_groove_does_not) {
  Rig* rig = rig_with_bar_clip(110);
  rig_set(rig, "start", START_COUNTED);
  play_song(rig, false);
  rig_until(rig, rig_beat_s(rig, 12));
  rig_press(rig, "beat_one");
  CHECK_EQUAL(notes_since(rig, 0), 0);
  play_song(rig, true);
  expect_in_place(rig, 1);
}

static void tap_four(Rig* rig) {
  for (int tap = 0; tap < 4; tap++) {
    rig_until(rig, rig->drummer.now_s += 0.5);
    rig_press(rig, "tap");
  }
  rig->drummer.now_s += 1;
}

TEST(taps_start_it_as_a_count_does) {
  for (StartRule rule = START_COUNTED; rule <= START_ARMED; rule++) {
    Rig* rig = rig_with_bar_clip(120);
    rig_set(rig, "start", rule);
    tap_four(rig);
    CHECK_EQUAL(notes_since(rig, 0), rule == START_COUNTED);
    rig_free(rig);
  }
}

static Rig* safe_rig(void) {
  Rig* rig = rig_with_bar_clip(110);
  rig_set(rig, "start", START_ARMED);
  host_set_text(rig->host, TEXT_PADS, "arm=note90");
  rig_until(rig, 0.1);
  return rig;
}

TEST(arm_by_button_or_pad_lets_just_one_song_start) {
  for (int by_pad = 0; by_pad <= 1; by_pad++) {
    Rig* rig = safe_rig();
    play_song(rig, true);
    CHECK_EQUAL(notes_since(rig, 0), 0);
    if (by_pad) drummer_hit(&rig->drummer, rig->drummer.now_s + 1, 90, 100);
    if (!by_pad) rig_press(rig, "arm");
    play_song(rig, true);
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_bars(rig, 1), 0);
    const double over_s = rig->drummer.now_s += 6;
    rig->drummer.bpm = 90;
    play_song(rig, true);
    CHECK_EQUAL(notes_since(rig, over_s), 0);
    rig_free(rig);
  }
}

TEST(a_false_start_keeps_the_arm_and_stop_takes_it_back) {
  for (int stop = 0; stop <= 1; stop++) {
    Rig* rig = safe_rig();
    rig_press(rig, "arm");
    drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, &ROCK, 1);
    rig_play(rig);
    if (stop) rig_press(rig, "stop");
    rig->drummer.now_s += 2;
    play_song(rig, true);
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_bars(rig, 1), stop ? 5 : 0);
    rig_free(rig);
  }
}

TEST(an_arm_pad_is_learned_and_may_be_hit_during_the_song_before) {
  Rig* rig = safe_rig();
  rig_press(rig, "arm");
  rig_set(rig, "learn", 16);
  play_song(rig, true);
  drummer_hit(&rig->drummer, 1, 91, 100);
  drummer_hit(&rig->drummer, rig_beat_s(rig, 4.5), 91, 100);
  rig->drummer.bpm = 90;
  play_song(rig, true);
  expect_in_place(rig, 1);
}
