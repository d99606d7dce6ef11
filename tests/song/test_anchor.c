#include "../support/rig.h"

// A drummer who corrects phase and period toward the click, and likes to be `early_s` ahead of it.
// Returns the tempo after two minutes, against the first.
static double duet(const char* preset, double early_s) {
  Rig* rig = rig_new(preset, 110);
  Drummer* drummer = &rig->drummer;
  rig_set(rig, "player", PLAYER_CLICK);
  drummer_count_in(drummer, 4, STICKS);
  double period_s = 60 / drummer->bpm;
  for (int beat = 0; drummer->now_s < 120; beat++) {
    const double stroke_s = drummer->now_s + 0.006 * noise_normal(&drummer->noise);
    drummer_hit(drummer, stroke_s, beat % 2 ? SNARE : KICK, 105);
    drummer_hit(drummer, drummer->now_s + period_s / 2, HAT, 70);
    rig_until(rig, stroke_s + 0.1);
    const Notes* heard = rig_notes(rig, ANY_NOTE, stroke_s - 0.1, INFINITY);
    const double error_s = heard->count ? stroke_s + early_s - heard->at[0].time_s : 0;
    period_s -= 0.05 * error_s;
    drummer->now_s += period_s - 0.3 * error_s;
  }
  rig_free(rig);
  return 60 / period_s / 110;
}

TEST(the_anchor_holds_the_tempo_of_a_drummer_who_listens_back) {
  const char* const presets[] = {"backing", "bass", "clock"};
  for (int i = 0; i < COUNT_OF(presets); i++) CHECK_NEAR(duet(presets[i], 0.01), 1, 0.04);
  CHECK_NEAR(duet("backing", -0.01), 1, 0.04);
  CHECK_BETWEEN(duet("click", 0.01), 1.1, 2);
}

static double mean_late_s(const Rig* rig, int first, int beats) {
  double sum_s = 0;
  for (int beat = first; beat < first + beats; beat++) {
    const double time_s = rig_beat_s(rig, beat);
    sum_s += rig_notes(rig, ANY_NOTE, time_s - 0.1, time_s + 0.1)->at[0].time_s - time_s;
  }
  return sum_s / beats;
}

TEST(a_change_that_is_meant_is_followed_a_little_late_and_then_becomes_the_songs_tempo) {
  Rig* rig = rig_counted("click", 100, 4);
  rig_set(rig, "anchor", 1);
  drummer_ramp(&rig->drummer, &ROCK, 4, 110);
  drummer_play(&rig->drummer, &ROCK, 12);
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.05), 0);
  CHECK_BETWEEN(mean_late_s(rig, 33, 6), 0.012, 0.026);
  CHECK_NEAR(mean_late_s(rig, 60, 16), 0, 0.005);
  rig_free(rig);
}
