// What follows the end of a song.
#include <unistd.h>

#include "../support/score.h"

enum { A = 20, B = 50, C = 80, BARS = 16 };

// Three songs of BARS bars, at 120, 120 and 150 BPM.
static Rig* set_in(const char* folder, const char* defaults, const char* first_keys, double bpm) {
  char list[256];
  write_bars(folder, "a.mid", BARS, A, 120);
  write_bars(folder, "b.mid", BARS, B, 120);
  write_bars(folder, "c.mid", BARS, C, 150);
  (void)snprintf(list, sizeof list,
                 "loop = off\n%s\n[A]\nclip = a.mid\n%s\n[B]\nclip = b.mid\n[C]\nclip = c.mid",
                 defaults, first_keys);
  return rig_listed(PLUGIN_MIDI, folder, list, bpm);
}

static Rig* set_of(const char* defaults) { return set_in(scratch_folder(), defaults, "", 120); }

static void play_song(Rig* rig, double gap_s, int bars, int first_key) {
  rig->drummer.now_s += gap_s;
  rig->drummer.beat_count = 0;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
  rig_play(rig);
  check_bars_played(rig, 1, bars, first_key);
}

TEST(a_set_waits_unless_it_is_told_to_get_the_next_song_ready_and_stays_at_its_last) {
  for (int next = 0; next <= 1; next++) {
    Rig* rig = set_of(next ? "then = next" : "");
    const int keys[] = {A, B, C, C};
    for (int song = 0; song < COUNT_OF(keys); song++) {
      play_song(rig, 1, BARS, next ? keys[song] : A);
    }
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, 0, INFINITY)->count, COUNT_OF(keys) * BARS);
    rig_free(rig);
  }
}

TEST(a_stop_or_a_count_in_moves_on_only_in_a_songs_last_bars) {
  for (int way = 0; way < 4; way++) {
    const bool is_ending = way % 2;
    Rig* rig = set_of("then = next");
    play_song(rig, 0, is_ending ? BARS - 1 : BARS / 2, A);
    if (way / 2) rig_press(rig, "stop");
    rig->drummer.bpm = 140;
    play_song(rig, 0.7, 2, is_ending ? B : A);
    rig_free(rig);
  }
}

TEST(next_song_in_the_last_bar_goes_only_one_on_and_go_there_starts_it) {
  const char* const commands[] = {"next_song", "go"};
  for (int i = 0; i < COUNT_OF(commands); i++) {
    Rig* rig = set_of("then = next");
    play_song(rig, 0, BARS - 1, A);
    rig_press(rig, commands[i]);
    rig_until(rig, rig->drummer.now_s + 3);
    CHECK(rig_get(rig, "song") == 2 && rig_notes(rig, B, 0, INFINITY)->count == i);
    rig_free(rig);
  }
}

TEST(go_waits_for_a_song_that_is_still_being_loaded) {
  Rig* rig = set_of("");
  rig_until(rig, 0.1);
  for (int step = 0; step < 4; step++) {
    rig_set(rig, "next_song", step % 2 == 0);
    host_run(rig->host, 64);
  }
  rig_set(rig, "go", 1);
  host_run(rig->host, 64);
  rig_until(rig, 2);
  CHECK(rig_notes(rig, C, 1.69, 1.73)->count == 1 && fabs(rig_get(rig, "bpm") - 150) < 0.1);
  rig_free(rig);
}

TEST(a_loop_moves_on_once_it_has_been_played_but_keeps_its_place_in_a_break) {
  Rig* rig = set_in(scratch_folder(), "then = next", "loop = on", 120);
  play_song(rig, 0, 4, A);  // a false start
  play_song(rig, 8, 10, A);
  drummer_play(&rig->drummer, &SILENT_BAR, 4);
  drummer_play(&rig->drummer, &ROCK, 4);
  rig_play(rig);
  check_bars_played(rig, 17, 2, A);
  play_song(rig, 8, 2, B);
  rig_free(rig);
}

TEST(a_segue_begins_on_the_bar_line_at_the_bands_pace_or_at_a_new_tempo) {
  const double leads_ms[] = {0, 200, -50};
  for (int i = 0; i < COUNT_OF(leads_ms); i++) {
    Rig* rig = set_in(scratch_folder(), "then = segue", "", 115);
    rig_set(rig, "lead_ms", leads_ms[i]);
    rig_set(rig, "clock", 1);
    drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, &ROCK, 2 * BARS);
    rig->drummer.bpm = 150;
    drummer_ramp(&rig->drummer, &ROCK, 6, 153);
    rig_play(rig);
    for (int bar = 0; bar < 2 * BARS + 6; bar++) {
      const double sent_s = rig_beat_s(rig, 4 * bar) - leads_ms[i] / 1000;
      const int key = A + bar / BARS * (B - A) + bar % BARS;
      CHECK_EQUAL(rig_notes(rig, key, sent_s - 0.04, sent_s + 0.04)->count, 1);
    }
    CHECK(rig_get(rig, "song") == 3 && rig_get(rig, "bar") == 6 && rig_count(rig, MIDI_START) == 3);
    rig_free(rig);
  }
}

TEST(a_hold_and_an_arm_end_with_their_song) {
  Rig* rig = set_of("then = next\nstart-on = arm");
  rig_until(rig, 0.1);
  rig_press(rig, "arm");
  rig_press(rig, "go");
  rig_set(rig, "hold", 1);
  rig_until(rig, 40);
  const Readout shown = rig_display(rig);
  CHECK(shown.status.song == 2 && !shown.hold && !shown.status.armed);
  rig_press(rig, "go");
  rig_until(rig, 41);
  CHECK_EQUAL(rig_get(rig, "state"), STATE_LISTENING);
  rig_free(rig);
}

TEST(the_place_that_it_moved_on_to_is_saved) {
  const char* folder = scratch_folder();
  Rig* rig = set_in(folder, "then = next", "", 120);
  play_song(rig, 0, BARS, A);
  rig_until(rig, rig->drummer.now_s + 1);
  CHECK(host_save(rig->host, folder, &(Error){0}));
  rig_free(rig);
  rig = rig_new("click", 120);
  CHECK(host_restore(rig->host, bundle_saved_state(rig_bundle(), folder, &(Error){0})));
  play_song(rig, 0, 1, B);
  rig_free(rig);
}

TEST(a_next_song_that_has_gone_is_named_at_once_and_looked_for_again_in_its_turn) {
  const char* folder = scratch_folder();
  Rig* rig = set_in(folder, "then = segue", "", 120);
  CHECK(!unlink(scratch_path(folder, "b.mid")));
  rig_until(rig, 0.1);
  CHECK(rig_text_has(rig, TEXT_ERROR, "there is no file b.mid"));
  write_bars(folder, "b.mid", BARS, B, 120);
  play_song(rig, 0, BARS, A);
  play_song(rig, 2, 2, B);
  CHECK(rig_text_has(rig, TEXT_ERROR, ""));
  rig_free(rig);
}

TEST(a_go_does_not_start_a_song_that_takes_long_to_load_and_says_so) {
  Rig* rig = set_of("");
  rig_until(rig, 0.1);
  rig->offline.skips_work = true;
  rig_press(rig, "next_song");
  rig_press(rig, "go");
  rig_until(rig, 20);
  rig->offline.skips_work = false;
  rig_until(rig, 30);
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, 0, INFINITY)->count, 0);
  const Refusals refusals = rig_display(rig).status.refusals;
  CHECK(refusals.count == 1 && refusals.cause == REFUSED_NOT_LOADED);
  rig_free(rig);
}

TEST(a_repeat_that_was_pressed_between_songs_is_for_that_song_alone) {
  for (int moves_on = 0; moves_on <= 1; moves_on++) {
    Rig* rig = set_of("");
    rig_until(rig, 0.1);
    rig_set(rig, "repeat", 1);
    rig_until(rig, 0.2);
    if (moves_on) rig_press(rig, "next_song");
    play_song(rig, 1, 4, moves_on ? B : A);
    CHECK_EQUAL(rig_display(rig).repeat, !moves_on);
    rig_free(rig);
  }
}

TEST(a_repeat_is_over_once_the_band_counts_in_again) {
  Rig* rig = set_of("then = next");
  play_song(rig, 0, BARS / 2, A);
  rig_set(rig, "repeat", 1);
  rig->drummer.bpm = 140;
  play_song(rig, 0.7, 2, A);
  CHECK(!rig_display(rig).repeat);
  rig_free(rig);
}
