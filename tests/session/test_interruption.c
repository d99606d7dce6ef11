// A player that starts afresh, after a fault, while the drummer is in the middle of a song.
#include "../support/score.h"

enum { KEY = 21, BARS = 32, LOST_BAR = 6 };

static Rig* with_song(const Rhythm* rhythm, int bars) {
  const char* folder = scratch_folder();
  write_bars(folder, "a.mid", BARS, KEY, 120);
  Rig* rig = rig_listed(PLUGIN_MIDI, folder, "[A]\nclip = a.mid\nloop = off", 120);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, LOST_BAR);
  drummer_play(&rig->drummer, rhythm, bars);
  return rig;
}

// The next player hears nothing of the first `lost_s`.
static Rig* restarted(const Rhythm* rhythm, double lost_s, bool knows_place) {
  Rig* first = with_song(rhythm, 14);
  rig_until(first, rig_beat_s(first, 4 * LOST_BAR - 1));
  const Readout last = rig_display(first);
  rig_free(first);

  Rig* rig = with_song(rhythm, 14);
  const double back_s = last.time_s + lost_s;
  rig_set(rig, "enabled", 0);
  rig_until(rig, back_s);
  rig->offline.output.count = 0;
  rig_set(rig, "enabled", 1);
  const Readout now = rig_display(rig);
  Ramp place = {0};
  if (knows_place) {
    const double wall_s = now.place.time_s + last.time_s;  // with no song, it has time 0
    place = (Ramp){wall_s, last.place.phi, last.place.w};
  }
  processor_interrupt(rig_processor(rig), place);
  rig_play(rig);
  return rig;
}

static int backing_notes(const Rig* rig) {
  const Notes* notes = rig_notes(rig, ANY_NOTE, 0, INFINITY);
  int count = 0;
  for (int i = 0; i < notes->count; i++) count += notes->at[i].channel == 2;
  return count;
}

TEST(back_within_a_few_seconds_it_carries_on_in_the_right_bar) {
  const Rhythm* const rhythms[] = {&ROCK, &FUNK};
  for (int i = 0; i < 6; i++) {
    Rig* rig = restarted(rhythms[i % 2], 0.9 + 0.55 * i, true);
    for (int bar = LOST_BAR; bar < LOST_BAR + 4; bar++) {
      const int key = rig_note_on_beat(rig, 4 * bar);
      CHECK(!key || key == KEY + bar);
    }
    check_bars_played(rig, LOST_BAR + 5, 10, KEY + LOST_BAR + 4);
    rig_free(rig);
  }
}

TEST(if_it_is_not_sure_of_the_bar_it_is_silent_until_a_count_in) {
  static const Rhythm ONLY_HATS = {4, {{HAT, "xxxx"}}};
  const struct {
    const Rhythm* rhythm;
    double lost_s;
    bool knows_place;
  } cases[] = {{&ROCK, 2, false}, {&ONLY_HATS, 2.2, false}, {&ROCK, 12, true}, {&FILL, 1, false}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Rig* rig = restarted(cases[i].rhythm, cases[i].lost_s, cases[i].knows_place);
    rig->drummer.now_s += 4;
    drummer_play(&rig->drummer, &ROCK, 6);
    rig_play(rig);
    CHECK_EQUAL(backing_notes(rig), 0);
    CHECK(rig_display(rig).status.is_interrupted);
    rig->drummer.now_s += 2;
    rig->drummer.beat_count = 0;
    drummer_count_in(&rig->drummer, 4, i % 2 ? HAT : STICKS);
    drummer_play(&rig->drummer, &ROCK, 3);
    rig_play(rig);
    check_bars_played(rig, 1, 3, KEY);
    rig_free(rig);
  }
}

TEST(go_ends_the_wait_and_so_does_half_a_minute_with_no_drums) {
  for (int presses = 0; presses <= 1; presses++) {
    Rig* rig = restarted(&ROCK, 2, false);
    if (presses) rig_press(rig, "go");
    rig->drummer.now_s += presses ? 0 : 31;
    drummer_play(&rig->drummer, presses ? &SILENT_BAR : &ROCK, 6);
    rig_until(rig, rig->drummer.now_s);
    CHECK_EQUAL(rig_notes(rig, KEY, 0, INFINITY)->count, 1);
    rig_free(rig);
  }
}

TEST(a_host_that_has_lost_over_ten_seconds_does_not_begin_the_song_again) {
  Rig* rig = with_song(&ROCK, 20);
  rig_set(rig, "freewheel", 0);
  rig_until(rig, rig_beat_s(rig, 4 * LOST_BAR));
  rig_set_timing(rig, (HostTiming){.lost_frames = (uint32_t)(11 * rig->host->rate_hz)});
  rig_play(rig);
  CHECK_EQUAL(rig_notes(rig, KEY, 0, INFINITY)->count, 1);
  rig_free(rig);
}
