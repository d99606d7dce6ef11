// What the processor tells a program that leads others.
#include "../support/rig.h"

static NextBeat next_beat_at(Rig* rig, double beat) {
  rig_until(rig, rig_beat_s(rig, beat));
  const Engine* engine = rig_processor(rig)->session.engine;
  const Status status = engine_status(engine);
  NextBeat next_beat = next_beat_of(engine, &status);
  next_beat.ahead_s += (double)rig->host->frame / rig->host->rate_hz;
  return next_beat;
}

TEST(the_next_beat_foretells_each_click_and_its_place_in_the_bar) {
  Rig* rig = rig_new("click", 120);
  rig_set(rig, "lead_ms", 30);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_ramp(&rig->drummer, &ROCK, 6, 132);
  CHECK(!next_beat_at(rig, -3.5).running);
  for (int beat = 1; beat < 20; beat++) {
    const NextBeat next_beat = next_beat_at(rig, beat - 0.35);
    CHECK(next_beat.running && next_beat.position == beat && next_beat.in_bar == beat % 4);
    rig_until(rig, rig_beat_s(rig, beat + 0.2));
    const Notes* notes = rig_notes(rig, ANY_NOTE, 0, INFINITY);
    CHECK_NEAR(notes->at[notes->count - 1].time_s, next_beat.ahead_s, 1e-4);
  }
  rig_free(rig);
}

TEST(the_next_beats_bar_line_moves_only_when_the_bar_does) {
  Rig* rig = rig_counted("click", 120, 8);
  const NextBeat first = next_beat_at(rig, 1.5);
  CHECK_NEAR(wrap(next_beat_at(rig, 10.5).bar_line - first.bar_line, 4), 0, 1e-9);
  rig_until(rig, rig_beat_s(rig, 13));
  rig_press(rig, "beat_one");
  const NextBeat moved = next_beat_at(rig, 14.5);
  CHECK_EQUAL(moved.starts, first.starts);
  CHECK_NEAR(wrap(moved.bar_line - first.bar_line, 4), 1, 1e-9);
  rig_free(rig);
}
