#include "../support/rig.h"

static const double CLOSE_S = 0.035;
enum { LOCKED_BY_BEAT = 9 };

// clang-format off
static const Rhythm METERS[] = {
    {2, {{HAT, "x.x.x.x."},       {SNARE, "....X..."},       {KICK, "X......."}}},
    {3, {{HAT, "xxxxxx"},         {SNARE, "..X.X."},         {KICK, "X....."}}},
    {5, {{HAT, "xxxxxxxxxx"},     {SNARE, "..X.....X."},     {KICK, "X....xX..."}}},
    {6, {{HAT, "xxxxxxxxxxxx"},   {SNARE, "..X...X...X."},   {KICK, "X...xx..x..."}}},
    {7, {{HAT, "xxxxxxxxxxxxxx"}, {SNARE, "..X...X...X.X."}, {KICK, "X...xx..x....."}}},
};
static const Rhythm SIX_EIGHT = {2, {{HAT, "xxxxxx"}, {SNARE, "...X.."}, {KICK, "X....x"}}};
static const Rhythm HALF_TIME = {4, {{HAT, "x.x.x.x."}, {SNARE, "....X..."}, {KICK, "X......."}}};
static const Rhythm DOUBLE_TIME = {4, {{HAT, "xxxxxxxx"}, {SNARE, ".X.X.X.X"}, {KICK, "X.X.X.X."}}};
static const Rhythm ROLAND = {4, {{22, "xxxxxxxx"}, {40, "..X...X."}, {KICK, "X...Xx.."}}};
static const Rhythm ONE_PAD = {4, {{99, "X.XxX.Xx"}}};
static const Rhythm KEYBOARD = {4, {{60, "X.X.X.X."}, {64, "X.XxX.X."}, {67, "X.X.X.Xx"}}};
// clang-format on

static void expect_followed(Rig* rig, int first_beat, double window_s) {
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_clicks(rig, first_beat, window_s), 0);
  rig_free(rig);
}

TEST(it_locks_within_about_two_bars_and_is_silent_until_then) {
  const Rhythm* const rhythms[] = {&ROCK, &FUNK, &SHUFFLE, &ROLAND};
  for (int i = 0; i < 3 * COUNT_OF(rhythms); i++) {
    const double bpm = 84 + 19 * (i % 3);
    Rig* rig = rig_new("click", bpm);
    drummer_play(&rig->drummer, rhythms[i / 3], 12);
    for (int step = 0; step < 100; step++) {
      rig_until(rig, 0.1 * step);
      if (rig_get(rig, "bpm") == 0) CHECK_EQUAL(rig->offline.output.count, 0);
      if (rig_get(rig, "bpm") != 0) CHECK_NEAR(rig_get(rig, "bpm"), bpm, 3);
    }
    expect_followed(rig, LOCKED_BY_BEAT, CLOSE_S);
  }
}

TEST(strokes_without_a_pulse_start_nothing) {
  Rig* rig = rig_new("click", 120);
  const double gaps_s[] = {0.9, 0.23, 4, 0.31, 1.37, 0.11, 5, 0.7, 0.45, 3.6};
  for (int i = 0; i < COUNT_OF(gaps_s); i++) {
    drummer_hit(&rig->drummer, rig->drummer.now_s += gaps_s[i], i % 2 ? SNARE : KICK, 90);
  }
  rig_until(rig, 30);
  CHECK(rig->offline.output.count == 0 && rig_get(rig, "bpm") == 0 &&
        rig_choice(rig, "state") == STATE_LISTENING);
  rig_free(rig);
}

TEST(an_unknown_pad_or_a_keyboard_gives_a_pulse) {
  for (int i = 0; i < 2; i++) {
    Rig* rig = rig_new("click", 100);
    drummer_play(&rig->drummer, i ? &KEYBOARD : &ONE_PAD, 10);
    rig_play(rig);
    for (int beat = 16; beat < 40; beat++) {
      CHECK_EQUAL(
          rig_notes(rig, ANY_NOTE, rig_beat_s(rig, beat) - CLOSE_S, rig_beat_s(rig, beat) + CLOSE_S)
              ->count,
          1);
    }
    CHECK_NEAR(rig_get(rig, "bpm"), 100, 2);
    rig_free(rig);
  }
}

TEST(double_triggers_flams_controller_floods_and_stomps_do_no_harm) {
  Rig* rig = rig_new("click", 104);
  Drummer* drummer = &rig->drummer;
  drummer_play(drummer, &FUNK, 16);
  for (int beat = 0; beat < drummer->beat_count; beat++) {
    const double time_s = drummer->beats[beat].time_s;
    drummer_hit(drummer, time_s + (beat % 2 ? -0.025 : 0.02), beat % 2 ? SNARE : HAT, 30);
    drummer_hit(drummer, time_s + 0.002, PEDAL, 70);
    drummer_hit(drummer, time_s + 0.04, OPEN_HAT, 25);
    for (int ms = 0; ms < 570; ms++) {
      drummer_send(drummer, time_s + ms / 1000.0, (Message){0xB9, 4, (uint8_t)(ms % 128)});
    }
  }
  expect_followed(rig, LOCKED_BY_BEAT, CLOSE_S);
}

TEST(a_count_in_on_any_pad_gives_the_first_downbeat_at_any_tempo_and_lead) {
  const int pads[] = {STICKS, HAT, PEDAL, KICK, RIDE, 99};
  const double tempi[] = {40, 240, 63, 181, 120, 97};
  const double leads_ms[] = {250, 50, 0, -50, 250, 0};
  for (int i = 0; i < COUNT_OF(pads); i++) {
    Rig* rig = rig_new("click", tempi[i]);
    rig_set(rig, "lead_ms", leads_ms[i]);
    drummer_count_in(&rig->drummer, 4, pads[i]);
    drummer_play(&rig->drummer, &ROCK, 12);
    rig_until(rig, 0.5 + 2.5 * 60 / tempi[i]);
    CHECK_EQUAL(rig_get(rig, "state"), STATE_COUNTING);
    rig_until(rig, rig_beat_s(rig, 0) - leads_ms[i] / 1000 - CLOSE_S);
    CHECK_EQUAL(rig->offline.output.count, 0);
    expect_followed(rig, 0, CLOSE_S);
  }
}

TEST(a_count_of_two_slow_clicks_and_four_quick_ones_works_too) {
  Rig* rig = rig_new("click", 55);
  drummer_count_in(&rig->drummer, 2, STICKS);
  rig->drummer.bpm = 110;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  expect_followed(rig, 0, CLOSE_S);
}

TEST(it_follows_two_to_seven_beats_a_bar_counted_in_or_not) {
  for (int i = 0; i < 2 * COUNT_OF(METERS); i++) {
    const Rhythm* rhythm = &METERS[i / 2];
    Rig* rig = rig_new("click", 112);
    rig_set(rig, "beats_per_bar", rhythm->beats);
    if (i % 2) drummer_count_in(&rig->drummer, rhythm->beats == 2 ? 4 : rhythm->beats, STICKS);
    drummer_play(&rig->drummer, rhythm, 14);
    expect_followed(rig, i % 2 ? 0 : max_int(3 * rhythm->beats, 12), CLOSE_S);
  }
}

TEST(compound_time_is_counted_in_beats_or_in_eighths_or_not_at_all) {
  const int clicks[] = {4, 6, 0};
  for (int i = 0; i < COUNT_OF(clicks); i++) {
    Rig* rig = rig_new("click", clicks[i] == 6 ? 198 : 66);
    rig_set(rig, "beats_per_bar", 2);
    rig_set(rig, "compound", 1);
    drummer_count_in(&rig->drummer, clicks[i], STICKS);
    rig->drummer.bpm = 66;
    drummer_play(&rig->drummer, &SIX_EIGHT, 16);
    expect_followed(rig, clicks[i] ? 0 : 8, CLOSE_S);
  }
}

TEST(it_follows_any_depth_of_swing) {
  for (int percent = 54; percent <= 74; percent += 5) {
    Rig* rig = rig_new("click", 116);
    rig->drummer.swing = percent / 100.0;
    drummer_play(&rig->drummer, &ROCK, 12);
    expect_followed(rig, 12, CLOSE_S);
  }
}

TEST(a_narrow_range_chooses_the_level) {
  for (int fast = 0; fast <= 1; fast++) {
    Rig* rig = rig_new("click", 100);
    rig_set(rig, fast ? "bpm_min" : "bpm_max", fast ? 170 : 60);
    drummer_play(&rig->drummer, &ROCK, 12);
    rig_play(rig);
    CHECK_NEAR(rig_get(rig, "bpm"), fast ? 200 : 50, 3);
    rig_free(rig);
  }
}

TEST(it_holds_through_fills_syncopation_breaks_and_changes_of_feel) {
  const Rhythm* const song[] = {&FILL,       &ROCK,       &SYNCOPATED, &SYNCOPATED, &FUNK,
                                &SILENT_BAR, &SILENT_BAR, &ROCK,       &FILL};
  for (int counted = 0; counted <= 1; counted++) {
    Rig* rig = rig_new("click", 108);
    drummer_count_in(&rig->drummer, 4 * counted, STICKS);
    drummer_play(&rig->drummer, &ROCK, 8);
    for (int bar = 0; bar < COUNT_OF(song); bar++) drummer_play(&rig->drummer, song[bar], 1);
    drummer_play(&rig->drummer, &HALF_TIME, 16);
    drummer_play(&rig->drummer, &DOUBLE_TIME, 16);
    expect_followed(rig, counted ? 0 : LOCKED_BY_BEAT, 0.06);
  }
}

TEST(it_follows_a_push_and_a_drag_and_says_which) {
  for (int sign = -1; sign <= 1; sign += 2) {
    Rig* rig = rig_counted("click", 120, 4);
    drummer_ramp(&rig->drummer, &ROCK, 6, 120 + sign * 20);
    rig_until(rig, rig_beat_s(rig, 24));
    CHECK_BETWEEN(-sign * rig_get(rig, "error_ms"), 2, 30);
    drummer_play(&rig->drummer, &ROCK, 2);
    expect_followed(rig, 0, 0.045);
  }
}

TEST(in_silence_it_coasts_fades_stops_and_is_ready_for_any_tempo) {
  for (int bars = 1; bars <= 5; bars += 4) {
    Rig* rig = rig_counted("click", 120, 6);
    rig_set(rig, "coast_bars", bars);
    const double end_s = rig->drummer.now_s;
    rig_play(rig);
    double confidence = rig_get(rig, "confidence");
    CHECK(confidence > 0.8 && rig_choice(rig, "state") == STATE_FOLLOWING);
    for (int beat = 2; beat <= 4 * bars; beat++) {
      rig_until(rig, end_s + beat / 2.0);
      CHECK(rig_choice(rig, "state") == STATE_COASTING && rig_get(rig, "confidence") < confidence);
      confidence = rig_get(rig, "confidence");
    }
    rig_until(rig, rig->drummer.now_s = end_s + 2 * bars + 2);
    CHECK(rig_choice(rig, "state") == STATE_LISTENING && rig_get(rig, "confidence") == 0);
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, end_s - 0.1, INFINITY)->count, 4 * bars + 1);
    rig->drummer.now_s += 1;
    rig->drummer.bpm = 87;
    drummer_play(&rig->drummer, &FUNK, 6);
    expect_followed(rig, 24 + LOCKED_BY_BEAT, CLOSE_S);
  }
}

TEST(a_new_song_can_be_counted_in_while_the_old_one_coasts) {
  Rig* rig = rig_counted("click", 120, 4);
  rig_set(rig, "coast_bars", 16);
  rig->drummer.now_s += 3.3;
  rig->drummer.bpm = 89;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  expect_followed(rig, 16, CLOSE_S);
}

TEST(a_new_tempo_with_no_pause_is_found_in_the_end) {
  Rig* rig = rig_counted("click", 132, 8);
  rig->drummer.bpm = 92;
  drummer_play(&rig->drummer, &ROCK, 16);
  expect_followed(rig, 32 + 32, CLOSE_S);
}

TEST(tight_follows_a_jump_sooner_and_loose_is_steadier) {
  double lag_s[2] = {0};
  double wobble_s[2] = {0};
  for (int tight = 0; tight <= 1; tight++) {
    Rig* rig = rig_counted("click", 120, 24);
    rig_set(rig, "tightness", tight);
    rig->drummer.now_s += 0.025;
    drummer_play(&rig->drummer, &ROCK, 2);
    rig_play(rig);
    const Notes* clicks = rig_notes(rig, ANY_NOTE, 0, INFINITY);
    for (int beat = 16; beat < 96; beat++) {
      wobble_s[tight] += fabs(clicks->at[beat].time_s - clicks->at[beat - 1].time_s - 0.5);
    }
    lag_s[tight] = rig_beat_s(rig, 97) - clicks->at[97].time_s;
    rig_free(rig);
  }
  CHECK(lag_s[1] < lag_s[0] && wobble_s[0] < 0.8 * wobble_s[1]);
}

TEST(the_hosts_tempo_is_a_hint_only_if_asked_for) {
  for (int hint = 0; hint <= 1; hint++) {
    Rig* rig = rig_new("click", 180);
    rig_set(rig, "host_tempo", hint);
    host_send_tempo(rig->host, 180);
    drummer_play(&rig->drummer, &HALF_TIME, 12);
    rig_until(rig, 0.4);
    CHECK_EQUAL(rig_get(rig, "bpm"), 0);
    rig_play(rig);
    CHECK_NEAR(rig_get(rig, "bpm"), hint ? 180 : 90, 3);
    rig_free(rig);
  }
}

TEST(the_outputs_tell_bar_beat_and_phase_and_never_run_backwards) {
  Rig* rig = rig_counted("click", 100, 2);
  drummer_ramp(&rig->drummer, &FUNK, 4, 115);
  double before = 0;
  for (int step = 10; step < 23 * 50; step++) {
    rig_until(rig, rig_beat_s(rig, step / 50.0));
    const double position =
        4 * (rig_get(rig, "bar") - 1) + rig_get(rig, "beat") - 1 + rig_get(rig, "phase");
    CHECK_BETWEEN(position, fmax(before, step / 50.0 - 0.09), step / 50.0 + 0.09);
    before = position;
  }
  rig_free(rig);
}

TEST(a_long_slow_count_in_is_not_taken_for_the_song) {
  Rig* rig = rig_new("click", 66);
  rig_set(rig, "beats_per_bar", 7);
  drummer_count_in(&rig->drummer, 7, HAT);
  drummer_play(&rig->drummer, &METERS[4], 2);
  rig_until(rig, rig_beat_s(rig, 0) - 0.1);
  CHECK_EQUAL(rig->offline.output.count, 0);
  expect_followed(rig, 0, CLOSE_S);
}
