#include "../support/rig.h"

typedef enum { BY_PORT, BY_PAD, BY_FOOTSWITCH, WAYS } Way;
enum { PAD = 90, FOOTSWITCH = 80 };

static void assign(Rig* rig, Way way, const char* command) {
  char text[64];
  (void)snprintf(text, sizeof text, way == BY_PAD ? "%s=note90" : "%s=cc80", command);
  host_set_text(rig->host, TEXT_PADS, text);
}

static void press_at(Rig* rig, Way way, const char* command, double time_s) {
  if (way == BY_PAD) drummer_hit(&rig->drummer, time_s, PAD, 100);
  if (way == BY_FOOTSWITCH) {
    drummer_send(&rig->drummer, time_s, (Message){0xB0, FOOTSWITCH, 127});
    drummer_send(&rig->drummer, time_s + 0.15, (Message){0xB0, FOOTSWITCH, 0});
  }
  rig_until(rig, time_s);
  if (way == BY_PORT && !strcmp(command, "hold")) rig_set(rig, command, 1 - rig_get(rig, command));
  if (way == BY_PORT && strcmp(command, "hold") != 0) rig_press(rig, command);
}

static Rig* commanded(Way way, const char* command, double bpm, int bars) {
  Rig* rig = rig_counted("click", bpm, bars);
  assign(rig, way, command);
  return rig;
}

TEST(taps_from_rest_are_a_count_in) {
  for (Way way = 0; way < WAYS; way++) {
    Rig* rig = rig_new("click", 150);
    assign(rig, way, "tap");
    rig->drummer.now_s = 1 + 4 * 0.4;
    drummer_play(&rig->drummer, &ROCK, 4);
    for (int tap = 0; tap < 4; tap++) press_at(rig, way, "tap", 1 + tap * 0.4);
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
    rig_free(rig);
  }
}

TEST(taps_in_a_song_set_its_level) {
  Rig* rig = rig_counted("click", 90, 10);
  for (int tap = 0; tap < 4; tap++) press_at(rig, BY_PORT, "tap", rig_beat_s(rig, 8 + tap / 2.0));
  rig_play(rig);
  CHECK_NEAR(rig_get(rig, "bpm"), 180, 4);
  rig_free(rig);
}

TEST(beat_one_moves_the_bar_line_for_good) {
  for (Way way = 0; way < WAYS; way++) {
    Rig* rig = commanded(way, "beat_one", 110, 24);
    press_at(rig, way, "beat_one", rig_beat_s(rig, 9.05));
    rig_play(rig);
    for (int beat = 0; beat < rig->drummer.beat_count; beat++) {
      rig->drummer.beats[beat].downbeat = beat % 4 == 1;
    }
    CHECK_EQUAL(rig_wrong_clicks(rig, 10, 0.03), 0);
    rig_free(rig);
  }
}

TEST(half_and_double_change_the_level_for_good) {
  for (int i = 0; i < 2 * WAYS; i++) {
    const char* command = i % 2 ? "double" : "half";
    Rig* rig = commanded((Way)(i / 2), command, 100, 24);
    press_at(rig, (Way)(i / 2), command, rig_beat_s(rig, 9.3));
    rig_play(rig);
    const Notes* clicks = rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 15.8), INFINITY);
    CHECK_EQUAL(clicks->count, i % 2 ? 160 : 40);
    CHECK_NEAR(clicks->at[0].time_s, rig_beat_s(rig, 16), 0.03);
    rig_free(rig);
  }
}

TEST(hold_keeps_the_tempo_against_the_drummer_and_through_silence) {
  for (Way way = 0; way < WAYS; way++) {
    Rig* rig = commanded(way, "hold", 100, 4);
    drummer_ramp(&rig->drummer, &ROCK, 4, 125);
    press_at(rig, way, "hold", rig_beat_s(rig, 12.2));
    const double bpm = rig_get(rig, "bpm");
    rig_until(rig, 60);
    CHECK(rig_get(rig, "bpm") == bpm && rig_choice(rig, "state") == STATE_HOLDING);
    CHECK_NEAR(rig_notes(rig, ANY_NOTE, 30, 60)->count, 50, 1);
    press_at(rig, way, "hold", 61);
    rig_until(rig, 70);
    CHECK_EQUAL(rig_get(rig, "state"), STATE_LISTENING);
    rig_free(rig);
  }
}

TEST(stop_lasts_until_the_drummer_pauses) {
  for (Way way = 0; way < WAYS; way++) {
    Rig* rig = commanded(way, "stop", 110, 10);
    rig->drummer.now_s += 2;
    drummer_play(&rig->drummer, &ROCK, 5);
    press_at(rig, way, "stop", rig_beat_s(rig, 8.5));
    rig_play(rig);
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 8.5), rig_beat_s(rig, 40))->count, 0);
    CHECK_EQUAL(rig_wrong_clicks(rig, 49, 0.03), 0);
    rig_free(rig);
  }
}

TEST(a_pad_is_learned_by_hitting_it) {
  Rig* rig = rig_counted("click", 110, 6);
  rig_until(rig, rig_beat_s(rig, 4.1));
  rig_set(rig, "learn", 6);
  press_at(rig, BY_PAD, "stop", rig_beat_s(rig, 4.2));
  rig_until(rig, rig_beat_s(rig, 8));
  CHECK_EQUAL(rig_get(rig, "state"), STATE_FOLLOWING);
  press_at(rig, BY_PAD, "stop", rig_beat_s(rig, 8.2));
  rig_until(rig, rig_beat_s(rig, 8.3));
  CHECK_EQUAL(rig_get(rig, "state"), STATE_LISTENING);
  rig_free(rig);
}

TEST(a_session_saved_while_learning_does_not_take_the_first_pad) {
  Rig* rig = rig_counted("click", 110, 4);
  rig_set(rig, "learn", 6);
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
  rig_free(rig);
}

TEST(after_a_hold_it_finds_the_drummers_bar_again) {
  for (int bpm = 104; bpm <= 116; bpm += 4) {
    Rig* rig = rig_counted("click", 100, 4);
    drummer_ramp(&rig->drummer, &ROCK, 4, bpm);
    drummer_play(&rig->drummer, &ROCK, 10);
    press_at(rig, BY_PORT, "hold", rig_beat_s(rig, 12.2));
    press_at(rig, BY_PORT, "hold", rig_beat_s(rig, 44.2));
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_clicks(rig, 56, 0.03), 0);
    rig_free(rig);
  }
}

TEST(stop_ends_a_hold_too) {
  Rig* rig = rig_counted("click", 100, 2);
  press_at(rig, BY_PORT, "hold", rig_beat_s(rig, 6));
  press_at(rig, BY_PORT, "stop", 12);
  rig->drummer.now_s = 14;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_ramp(&rig->drummer, &ROCK, 6, 110);
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_clicks(rig, 8, 0.035), 0);
  rig_free(rig);
}

// A stroke takes some milliseconds to deal with.
TEST(a_command_has_the_last_word_at_any_moment_of_a_strokes_hearing) {
  for (int step = 0; step < 24; step++) {
    const bool stopping = step % 2;
    Rig* rig = rig_new("click", 120);
    rig->drummer.jitter_s = 0;
    drummer_play(&rig->drummer, &ROCK, 8);
    const double pressed_s = rig_beat_s(rig, 21) + STROKE_SPAN_S + 0.00025 * (step - 4);
    rig_until(rig, pressed_s);
    rig_press(rig, stopping ? "stop" : "beat_one");
    rig_until(rig, rig_beat_s(rig, 25.5));
    CHECK_EQUAL(rig_get(rig, "state"), stopping ? STATE_LISTENING : STATE_FOLLOWING);
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, pressed_s, INFINITY)->count, stopping ? 0 : 4);
    CHECK_EQUAL(rig_notes(rig, DOWNBEAT, rig_beat_s(rig, 24.9), INFINITY)->count, !stopping);
    rig_free(rig);
  }
}
