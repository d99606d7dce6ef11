// The backing holds the time, and what doubles the drums meets each stroke.
#include "../support/score.h"

#include "play/smoothing.h"

enum { BEATS = 128, KEY = 60 };

// A note on each beat, under a drummer whose strokes stray by 12 ms.
static Rig* counted(const char* keys) {
  const char* folder = scratch_folder();
  Sequence score = {0};
  for (int beat = 0; beat < 2 * BEATS; beat++) score_note(&score, beat, 0.5, 2, KEY);
  score_write_as(&score, folder, "a.mid");
  char list[128];
  (void)snprintf(list, sizeof list, "[A]\nclip = a.mid\nanchor = off\n%s", keys);
  Rig* rig = rig_listed(PLUGIN_MIDI, folder, list, 120);
  rig->drummer.jitter_s = 0.012;
  drummer_count_in(&rig->drummer, 4, STICKS);
  return rig;
}

// The mean change from one beat's length to the next, in ms. It frees the rig.
static double unevenness_ms(Rig* rig) {
  drummer_play(&rig->drummer, &ROCK, BEATS / 4);
  rig_play(rig);
  const Note* notes = rig_notes(rig, ANY_NOTE, 0, INFINITY)->at;
  double sum_s = 0;
  for (int beat = 2; beat < BEATS; beat++) {
    sum_s += fabs(notes[beat].time_s - 2 * notes[beat - 1].time_s + notes[beat - 2].time_s);
  }
  rig_free(rig);
  return 1000 * sum_s / (BEATS - 2);
}

static Rig* with(Rig* rig, const char* symbol, double value) {
  rig_set(rig, symbol, value);
  return rig;
}

TEST(the_backing_and_a_click_that_others_keep_time_to_are_far_more_even_than_the_strokes) {
  const double tight_ms = unevenness_ms(with(counted(""), "player", PLAYER_CLICK));
  CHECK_BETWEEN(unevenness_ms(counted("")) / tight_ms, 0.2, 0.55);
  Rig* clocked = with(with(counted(""), "player", PLAYER_CLICK), "clock", 1);
  CHECK_BETWEEN(unevenness_ms(clocked) / tight_ms, 0.2, 0.55);
}

TEST(a_songs_tightness_takes_the_place_of_the_control) {
  const double usual_ms = unevenness_ms(counted(""));
  const double loose_ms = unevenness_ms(with(counted("tightness = 0.15"), "tightness", 1));
  CHECK_BETWEEN(loose_ms / usual_ms, 0.1, 0.7);
  CHECK_NEAR(unevenness_ms(with(counted(""), "tightness", 0.15)), loose_ms, 0.01);
  CHECK_BETWEEN(unevenness_ms(counted("tightness = 85 %")) / usual_ms, 1.5, 8);
}

static void expect_met(Rig* rig, int first, double most_ms) {
  rig_play(rig);
  const Notes* notes = rig_notes(rig, KEY, 0, INFINITY);
  CHECK(notes->count >= rig->drummer.beat_count);
  for (int beat = first; beat < rig->drummer.beat_count; beat++) {
    CHECK_NEAR(1000 * (notes->at[beat].time_s - rig_beat_s(rig, beat)), 0, most_ms);
  }
  rig_free(rig);
}

static Rig* exact(void) {
  Rig* rig = counted("");
  rig->drummer.jitter_s = 0.002;
  return rig;
}

TEST(it_still_meets_a_push_a_ritardando_and_a_song_that_is_quicker_than_its_count) {
  Rig* push = exact();
  drummer_play(&push->drummer, &ROCK, 8);
  push->drummer.now_s -= 0.03;
  drummer_play(&push->drummer, &ROCK, 4);
  expect_met(push, 32 + 3, 12);

  Rig* ritardando = exact();
  drummer_play(&ritardando->drummer, &ROCK, 8);
  drummer_ramp(&ritardando->drummer, &ROCK, 4, 100);
  expect_met(ritardando, 16, 35);

  Rig* quicker = exact();
  quicker->drummer.bpm = 126;
  drummer_play(&quicker->drummer, &ROCK, 4);
  expect_met(quicker, 4, 20);
}

TEST(the_shadow_is_as_tight_as_a_bare_click_while_the_clock_is_even) {
  Rig* click = with(counted(""), "player", PLAYER_CLICK);
  Rig* shadow = with(with(counted(""), "player", PLAYER_SHADOW), "clock", 1);
  static const Rhythm KICKS = {4, {{KICK, "X.X.X.X."}, {HAT, "xxxxxxxx"}}};
  double moves_s[2][BEATS];
  for (int i = 0; i < 2; i++) {
    Rig* rig = i ? shadow : click;
    drummer_play(&rig->drummer, &KICKS, BEATS / 4);
    rig_play(rig);
    for (int beat = 32; beat < BEATS - 1; beat++) {
      const double beat_s = rig_beat_s(rig, beat);
      const Notes* notes = rig_notes(rig, i ? KICK : ANY_NOTE, beat_s - 0.1, beat_s + 0.1);
      moves_s[i][beat] = notes->count ? notes->at[0].time_s - beat_s : INFINITY;
    }
    rig_free(rig);
  }
  double shared = 0;
  double whole = 0;
  for (int beat = 33; beat < BEATS - 1; beat++) {
    const double step_s = moves_s[0][beat] - moves_s[0][beat - 1];
    shared += step_s * (moves_s[1][beat] - moves_s[1][beat - 1]);
    whole += step_s * step_s;
  }
  CHECK_NEAR(shared / whole, 1, 0.2);
}

TEST(a_backing_that_has_been_catching_up_does_not_run_on_past_the_drummer) {
  const Ramp belief = {0, 0, 2};
  const Smoothing late_and_quick = {
      .gap = {0, 0.01, -0.04}, .trust = {0.5F, 0.9F, false}, .beats_heard = 64};
  CHECK_NEAR(ramp_at(smoothing_ramp(&late_and_quick, belief), 0.5), ramp_at(belief, 0.5), 1e-6);
}
