#include "../support/bar_clip.h"

static const double TEMPI[] = {84, 112, 147};

// A character a beat: 'x' is a click, and 'f' a beat of fill.
static void count(Rig* rig, const char* beats, int pad) {
  static const Rhythm FILL_BEAT = {1, {{SNARE, "Xx.."}, {45, "..xx"}}};
  Drummer* drummer = &rig->drummer;
  for (; *beats; beats++) {
    if (*beats == 'x') drummer_count_in(drummer, 1, pad);
    if (*beats == 'f') drummer_play(drummer, &FILL_BEAT, 1);
    if (*beats == '.') drummer->now_s += 60 / drummer->bpm;
  }
  rig_top(rig);
}

static Rig* counted(const char* beats, int pad, double bpm) {
  Rig* rig = rig_with_bar_clip(bpm);
  count(rig, beats, pad);
  drummer_play(&rig->drummer, &ROCK, 6);
  return rig;
}

static void expect_counts(const char* const* forms, int pad, int first_bar) {
  for (; *forms; forms++) {
    for (int i = 0; i < COUNT_OF(TEMPI); i++) {
      expect_in_place(counted(*forms, pad, TEMPI[i]), first_bar);
    }
  }
}

TEST(whole_bars_of_clicks_with_or_without_rests_give_bar_one_on_time) {
  const char* const forms[] = {"xxxxxxxx", "x.x.xxxx", NULL};
  expect_counts(forms, STICKS, 1);
  expect_counts(forms, HAT, 1);
  expect_counts((const char* const[]){"x.x.xx..", "xx..xxxx", "xxxxxx..", NULL}, STICKS, 1);
}

TEST(a_short_count_is_joined_at_the_right_place) {
  const char* const forms[] = {"xx", "xxx", "xxx.", NULL};
  expect_counts(forms, STICKS, 2);
  expect_counts(forms, HAT, 3);
}

TEST(a_swung_count_gives_bar_one_on_time) {
  expect_counts((const char* const[]){".x.xxxxx", NULL}, STICKS, 1);
  expect_counts((const char* const[]){".x.xxxxx", NULL}, HAT, 1);
}

TEST(after_a_silent_last_beat_one_stroke_on_the_downbeat_is_enough) {
  for (int i = 0; i < COUNT_OF(TEMPI); i++) {
    Rig* rig = rig_with_bar_clip(TEMPI[i]);
    count(rig, "xxx.", STICKS);
    drummer_play(&rig->drummer, &STOP, 1);
    drummer_play(&rig->drummer, &ROCK, 4);
    expect_in_place(rig, 2);
  }
}

TEST(a_count_on_two_and_four_gives_the_full_tempo) {
  expect_counts((const char* const[]){".x.x.x.x", ".x.x", NULL}, STICKS, 2);
}

TEST(bar_one_comes_after_the_fill_that_a_count_runs_into) {
  expect_counts((const char* const[]){"xxff", "xxxf", NULL}, STICKS, 2);
  expect_counts((const char* const[]){"xxxxxxff", "xxxxffff", NULL}, STICKS, 1);
}

TEST(a_crash_that_pushes_the_first_downbeat_is_no_sign_of_a_count_on_two_and_four) {
  for (int i = 0; i < COUNT_OF(TEMPI); i++) {
    Rig* rig = counted("xxxx", STICKS, TEMPI[i]);
    drummer_hit(&rig->drummer, rig_beat_s(rig, 0) - 30 / TEMPI[i], CRASH, 110);
    expect_in_place(rig, 1);
  }
}

TEST(a_stray_click_before_the_count_is_no_part_of_it) {
  for (int tenths = 9; tenths <= 25; tenths += 4) {
    Rig* rig = rig_with_bar_clip(120);
    drummer_hit(&rig->drummer, rig->drummer.now_s, STICKS, 80);
    rig->drummer.now_s += tenths / 10.0;
    count(rig, "xxxx", STICKS);
    drummer_play(&rig->drummer, &ROCK, 4);
    expect_in_place(rig, 1);
  }
}

TEST(having_begun_too_soon_it_falls_silent_and_begins_again_and_so_does_the_clock) {
  Rig* rig = counted("xxxxxxxx", STICKS, 120);
  rig_set(rig, "clock", 1);
  rig_until(rig, rig_beat_s(rig, 0) - 1.4);
  CHECK(rig_count(rig, MIDI_START) == 1 && rig_count(rig, MIDI_STOP) == 1 && !rig_sounding(rig));
  CHECK(rig_choice(rig, "state") == STATE_COUNTING && rig_get(rig, "bar") == 0);
  rig_until(rig, rig_beat_s(rig, 1));
  CHECK(rig_count(rig, MIDI_START) == 2 && !rig_count(rig, MIDI_CONTINUE));
  expect_in_place(rig, 1);
}

TEST(a_stated_length_gives_the_first_downbeat_and_nothing_before_it) {
  const char* const forms[] = {"xx", "xxx.", "xxff", "xxxxxxxx", "x.x.xxxx"};
  for (int i = 0; i < COUNT_OF(forms); i++) {
    Rig* rig = counted(forms[i], STICKS, 104);
    rig_set(rig, "count_beats", (double)strlen(forms[i]));
    rig_until(rig, rig_beat_s(rig, 0) - 0.06);
    CHECK_EQUAL(rig->offline.output.count, 0);
    expect_in_place(rig, 1);
  }
}

TEST(a_drummer_who_counts_the_band_in_may_sit_out_the_first_bar) {
  Rig* rig = rig_with_bar_clip(120);
  count(rig, "xxxx", STICKS);
  drummer_play(&rig->drummer, &SILENT_BAR, 1);
  drummer_play(&rig->drummer, &ROCK, 4);
  expect_in_place(rig, 1);
}

static void play_song_and_crash(Rig* rig) {
  count(rig, "xxxx", STICKS);
  drummer_play(&rig->drummer, &ROCK, 5);
  drummer_hit(&rig->drummer, rig->drummer.now_s, KICK, 120);
  drummer_hit(&rig->drummer, rig->drummer.now_s, CRASH, 120);
}

TEST(the_next_song_can_be_counted_in_a_second_after_the_last_crash) {
  const double tempi[] = {70, 97, 120, 160};
  for (int i = 0; i < 2 * COUNT_OF(tempi) - 1; i++) {
    const double bpm = tempi[i / 2];
    if (i % 2 && bpm == 120) continue;  // a hi-hat that keeps the old time is still the old song
    Rig* rig = rig_with_bar_clip(120);
    play_song_and_crash(rig);
    rig->drummer.now_s += 1;
    rig->drummer.bpm = bpm;
    count(rig, "xxxx", i % 2 ? HAT : STICKS);
    drummer_play(&rig->drummer, &FUNK, 4);
    expect_in_place(rig, 1);
  }
}

TEST(counting_the_band_back_in_from_a_stop_is_no_new_song) {
  static const Rhythm CLICKS = {4, {{STICKS, "xxxx"}}};
  Rig* rig = rig_with_bar_clip(120);
  count(rig, "xxxx", STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  drummer_play(&rig->drummer, &STOP, 1);
  drummer_play(&rig->drummer, &CLICKS, 1);
  drummer_play(&rig->drummer, &ROCK, 3);
  expect_in_place(rig, 1);
}

TEST(a_count_in_goes_up_to_300_bpm_unless_the_range_says_otherwise) {
  static const Rhythm PUNK = {4, {{RIDE, "x.x.x.x."}, {SNARE, "..X...X."}, {KICK, "X...Xx.."}}};
  for (int limited = 0; limited <= 1; limited++) {
    Rig* rig = rig_new("click", 296);
    if (limited) rig_set(rig, "bpm_max", 240);
    count(rig, "xxxx", STICKS);
    drummer_play(&rig->drummer, &PUNK, 24);
    rig_play(rig);
    CHECK_NEAR(rig_get(rig, "bpm"), limited ? 148 : 296, 6);
    if (!limited) CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.035), 0);
    rig_free(rig);
  }
}
