// A song plays through its rests and ends with its clip, and a loop does neither.
#include "../support/score.h"

enum { KEY = 21 };
static const Rhythm HATS = {4, {{HAT, "xxxx"}}};
static const Rhythm COUNT = {4, {{STICKS, "xxxx"}}};

// Its clip has 36 bars at 120 BPM, which is over a minute.
static Rig* with_song(const char* keys, double bpm) {
  const char* folder = scratch_folder();
  char list[256];
  write_bars(folder, "a.mid", 36, KEY, 120);
  (void)snprintf(list, sizeof list, "[A]\nclip = a.mid\n%s", keys);
  return rig_listed(PLUGIN_MIDI, folder, list, bpm);
}

static Rig* counted(const char* keys, int bars, int silent_bars) {
  Rig* rig = with_song(keys, 120);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
  drummer_play(&rig->drummer, &SILENT_BAR, silent_bars);
  return rig;
}

static void expect_every_bar(Rig* rig) {
  rig_play(rig);
  check_bars_played(rig, 1, rig->drummer.beat_count / 4, KEY);
  CHECK_EQUAL(rig_get(rig, "state"), STATE_FOLLOWING);
  rig_free(rig);
}

// The time from the last note but one to the last, as a tempo.
static double last_bar_bpm(const Rig* rig) {
  const Notes* notes = rig_notes(rig, ANY_NOTE, 0, INFINITY);
  return notes->count < 2
             ? 0
             : 240 / (notes->at[notes->count - 1].time_s - notes->at[notes->count - 2].time_s);
}

TEST(a_song_plays_through_an_intro_or_a_breakdown_and_is_in_place_when_the_drums_come) {
  const int bars[][2] = {{0, 4}, {0, 24}, {8, 8}, {4, 24}};
  for (int i = 0; i < COUNT_OF(bars); i++) {
    Rig* rig = counted("", bars[i][0], bars[i][1]);
    rig_set(rig, "clock", 1);
    rig_play(rig);
    CHECK(rig_choice(rig, "state") == STATE_COASTING && !rig_count(rig, MIDI_STOP));
    drummer_play(&rig->drummer, &ROCK, 2);
    drummer_ramp(&rig->drummer, &ROCK, 4, 124);
    expect_every_bar(rig);
  }
}

TEST(a_fill_at_the_end_of_a_one_bar_intro_does_not_make_that_part_of_the_count) {
  Rig* rig = counted("", 0, 0);
  drummer_play(&rig->drummer, &(Rhythm){4, {{SNARE, "........XxxxXxxx"}}}, 1);
  drummer_play(&rig->drummer, &(Rhythm){4, {{CRASH, "X..."}, {KICK, "X.X."}, {SNARE, ".X.X"}}}, 1);
  drummer_play(&rig->drummer, &ROCK, 3);
  expect_every_bar(rig);
}

TEST(a_rest_is_at_the_steady_tempo_and_not_that_of_a_rushed_fill) {
  Rig* rig = with_song("", 110);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 8);
  drummer_ramp(&rig->drummer, &FILL, 1, 116);
  drummer_play(&rig->drummer, &SILENT_BAR, 4);
  rig_play(rig);
  CHECK_NEAR(last_bar_bpm(rig), 110, 1);
  rig_free(rig);
}

TEST(a_rest_keeps_to_the_clips_own_changes_of_tempo) {
  const char* folder = scratch_folder();
  Sequence score = {0};
  score_tempo(&score, 0, 120);
  score_tempo(&score, 24, 90);
  for (int bar = 0; bar < 12; bar++) score_note(&score, 4 * bar, 1, 2, KEY + bar);
  score_write_as(&score, folder, "a.mid");
  Rig* rig = rig_listed(PLUGIN_MIDI, folder, "[A]\nclip = a.mid\nloop = off", 132);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  drummer_play(&rig->drummer, &SILENT_BAR, 7);
  rig_play(rig);
  CHECK_NEAR(last_bar_bpm(rig), 99, 1);
  rig_free(rig);
}

TEST(no_stray_hit_time_on_the_hi_hat_or_count_back_in_moves_it_or_begins_it_again) {
  for (int way = 0; way < 3; way++) {
    Rig* rig = counted("", 8, 6);
    for (int hit = 0; way == 0 && hit < 4; hit++) {
      drummer_hit(&rig->drummer, rig_beat_s(rig, 40.3 + 1.37 * hit), RIDE, 70);
    }
    drummer_play(&rig->drummer, way == 1 ? &HATS : way == 2 ? &COUNT : &SILENT_BAR, 1);
    drummer_play(&rig->drummer, &ROCK, 4);
    expect_every_bar(rig);
  }
}

TEST(a_count_at_another_tempo_begins_it_again_even_in_a_rest) {
  Rig* rig = counted("", 8, 4);
  rig->drummer.bpm = 100;
  rig->drummer.beat_count = 0;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 3);
  rig_play(rig);
  check_bars_played(rig, 1, 3, KEY);
  rig_free(rig);
}

TEST(it_ends_with_its_clip_and_playing_on_does_not_begin_it_again) {
  for (int drummed = 30; drummed <= 44; drummed += 14) {
    Rig* rig = counted("", drummed, 44 - drummed);
    rig_set(rig, "clock", 1);
    rig_play(rig);
    check_bars_played(rig, 1, 36, KEY);
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, 0, INFINITY)->count, 36);
    CHECK(rig_count(rig, MIDI_STOP) == 1 && !rig_sounding(rig));
    CHECK_EQUAL(rig_get(rig, "state"), STATE_LISTENING);
    rig_free(rig);
  }
}

TEST(a_clip_is_a_song_if_it_is_long_or_has_sections_unless_it_is_told_otherwise) {
  const struct {
    const char* list;
    Looping control;
    bool is_song;
  } cases[] = {{"[A]\nclip = long.mid", LOOP_AUTO, true},
               {"[A]\nclip = short.mid", LOOP_AUTO, false},
               {"[A]\nclip = short.mid\ntempo = 100", LOOP_AUTO, true},
               {"[A]\nclip = short.mid\nsections = A 1, B 5", LOOP_AUTO, true},
               {"[A]\nclip = short.mid", LOOP_OFF, true},
               {"[A]\nclip = long.mid", LOOP_ON, false},
               {"[A]\nclip = long.mid\nloop = on", LOOP_AUTO, false},
               {"[A]\nclip = long.mid\nloop = auto", LOOP_ON, true},
               {"[A]\nloop = off", LOOP_AUTO, false}};
  const char* folder = scratch_folder();
  write_bars(folder, "long.mid", 31, KEY, 0);
  write_bars(folder, "short.mid", 30, KEY, 0);
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Rig* rig = rig_listed(PLUGIN_MIDI, folder, cases[i].list, 120);
    rig_set(rig, "loop", cases[i].control);
    drummer_count_in(&rig->drummer, 4, STICKS);
    rig_until(rig, 12);
    CHECK_EQUAL(rig_get(rig, "state"), cases[i].is_song ? STATE_COASTING : STATE_LISTENING);
    rig_free(rig);
  }
}

TEST(a_songs_coast_says_how_many_silent_bars_it_plays) {
  const struct {
    const char* keys;
    int bars;
  } cases[] = {
      {"coast = 2", 2}, {"coast = 1", 1}, {"coast = 6", 6}, {"loop = on\ncoast = always", 10}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Rig* rig = counted(cases[i].keys, 4, 11);
    rig_play(rig);
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, 0, INFINITY)->count, 4 + cases[i].bars + 1);
    drummer_play(&rig->drummer, &ROCK, 4);
    rig_play(rig);
    check_bars_played(rig, 18, 2, KEY + 17);
    rig_free(rig);
  }
}

TEST(a_song_that_began_from_mere_playing_falls_silent_until_it_has_had_eight_bars) {
  for (int bars = 7; bars <= 8; bars++) {
    Rig* rig = with_song("", 120);
    drummer_play(&rig->drummer, &ROCK, bars);
    drummer_play(&rig->drummer, &SILENT_BAR, 6);
    rig_play(rig);
    CHECK(rig_notes(rig, KEY, 0, INFINITY)->count);
    CHECK_EQUAL(rig_get(rig, "state"), bars < 8 ? STATE_LISTENING : STATE_COASTING);
    rig_free(rig);
  }
}

TEST(a_set_list_says_what_may_start_a_song) {
  const struct {
    const char* keys;
    bool on_playing, on_count;
  } cases[] = {{"start-on = playing", true, true},
               {"start-on = count-in", false, true},
               {"start-on = arm", false, false},
               {"start-on = playing\nfollow = off", false, true}};
  for (int i = 0; i < 2 * COUNT_OF(cases); i++) {
    Rig* rig = with_song(cases[i / 2].keys, 120);
    rig_set(rig, "start", START_ARMED);
    if (i % 2) drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, &ROCK, 5);
    rig_play(rig);
    CHECK_EQUAL(rig_get(rig, "bar") > 0, i % 2 ? cases[i / 2].on_count : cases[i / 2].on_playing);
    rig_free(rig);
  }
}

// The drummer's first bar is to come a bar of the song's tempo later.
static void press_go(Rig* rig) {
  rig_until(rig, rig->drummer.now_s);
  rig_press(rig, "go");
  rig->drummer.now_s += 2;
}

TEST(go_counts_a_bar_at_the_songs_tempo_and_even_a_loop_waits_for_the_drums_and_follows_them) {
  for (int loop = 0; loop <= 1; loop++) {
    Rig* rig = with_song(loop ? "loop = on" : "", 120);
    rig_set(rig, "lead_ms", 0);
    press_go(rig);
    rig_until(rig, 1.2);
    CHECK(rig_choice(rig, "state") == STATE_COUNTING && rig_get(rig, "beat") == 2);
    drummer_play(&rig->drummer, &SILENT_BAR, 8);
    rig_until(rig, 7.3);
    rig_press(rig, "go");  // again
    drummer_ramp(&rig->drummer, &ROCK, 8, 126);
    expect_every_bar(rig);
  }
}

TEST(a_pad_can_press_go_and_the_click_sends_its_count_of_any_length) {
  Rig* rig = with_song("count-in = 6\ntempo = 100", 100);
  rig_set(rig, "player", PLAYER_CLICK);
  host_set_text(rig->host, TEXT_PADS, "go=note90");
  drummer_hit(&rig->drummer, 1, 90, 100);
  rig_until(rig, 4.7);
  const Notes* clicks = rig_notes(rig, ANY_NOTE, 0, INFINITY);
  CHECK(clicks->count == 7 && rig_get(rig, "bar") == 1);
  for (int i = 0; i < clicks->count; i++) {
    CHECK_NEAR(clicks->at[i].time_s, 1 + 0.6 * i, 0.001);
    CHECK_EQUAL(clicks->at[i].note, i % 4 == 2 ? DOWNBEAT : BEAT);
  }
  rig_free(rig);
}

TEST(a_song_that_does_not_follow_keeps_its_own_tempo_from_the_counted_downbeat) {
  Rig* rig = with_song("follow = off", 112);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  drummer_play(&rig->drummer, &SILENT_BAR, 1);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  rig_play(rig);
  const Notes* notes = rig_notes(rig, ANY_NOTE, 0, INFINITY);
  CHECK(notes->count == 11 && rig_choice(rig, "state") == STATE_HOLDING);
  CHECK_NEAR(notes->at[0].time_s, rig_beat_s(rig, 0), 0.02);
  for (int i = 1; i < notes->count; i++) {
    CHECK_NEAR(notes->at[i].time_s - notes->at[0].time_s, 2 * i, 0.003);
  }
  rig_free(rig);
}

static void rehearse(Rig* rig, bool with_go, int first_bar) {
  rig->drummer.beat_count = 0;
  const double from_s = rig->drummer.now_s += 2;
  with_go ? press_go(rig) : drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  rig_play(rig);
  check_bars_played(rig, 1, 4, KEY + first_bar - 1);
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, from_s, INFINITY)->count, 4);
  rig_press(rig, "stop");
}

static void press_between_songs(Rig* rig, const char* command, int times) {
  for (int i = 0; i < times; i++) {
    rig_until(rig, rig->drummer.now_s += 0.2);
    rig_press(rig, command);
  }
}

TEST(between_songs_the_section_commands_choose_where_the_next_one_starts) {
  Rig* rig = with_song("sections = Intro 1, Verse 5, Chorus 13, Out 21", 120);
  CHECK_NEAR(rig_display(rig).status.song_bpm, 120, 0.01);
  press_between_songs(rig, "next_section", 2);
  CHECK(!strcmp(rig_display(rig).song.section, "Chorus") && rig_get(rig, "section") == 3);
  rehearse(rig, false, 13);
  rehearse(rig, false, 1);
  press_between_songs(rig, "last_section", 1);
  rehearse(rig, true, 21);
  press_between_songs(rig, "next_section", 5);
  rehearse(rig, true, 5);
  rig_free(rig);
}

TEST(a_change_of_kit_in_a_rest_waits_for_the_songs_end) {
  Rig* rig = counted("[B]", 2, 8);
  drummer_send(&rig->drummer, rig_beat_s(rig, 11), (Message){0xC9, 1, 0});
  drummer_send(&rig->drummer, rig_beat_s(rig, 24), (Message){0xC9, 1, 0});
  rig_play(rig);
  check_bars_played(rig, 1, 10, KEY);
  rig_until(rig, 80);
  CHECK_EQUAL(rig_get(rig, "song"), 2);
  rig_free(rig);
}
