// What controls, pads and switches do to the engine, apart from the commands in tests/song.
#include "../support/rig.h"

static bool holds_at(Rig* rig, double beat) {
  rig_until(rig, rig_beat_s(rig, beat));
  return rig_choice(rig, "state") == STATE_HOLDING;
}

TEST(a_pad_that_bounces_and_a_pedal_that_slides_each_press_once) {
  Rig* rig = rig_counted("click", 120, 6);
  host_set_text(rig->host, TEXT_PADS, "hold=note90 hold=cc11");
  drummer_hit(&rig->drummer, rig_beat_s(rig, 6), 90, 100);
  drummer_hit(&rig->drummer, rig_beat_s(rig, 6) + 0.06, 90, 40);
  CHECK(holds_at(rig, 8));
  for (int step = 0; step < 2; step++) {
    const Message slide = message_make(MIDI_CONTROLLER, 0, 11, 70 + 40 * step);
    drummer_send(&rig->drummer, rig_beat_s(rig, 10 + step), slide);
  }
  CHECK(!holds_at(rig, 13));
  rig_free(rig);
}

TEST(a_command_does_nothing_while_bypassed) {
  Rig* rig = rig_new("click", 120);
  rig_set(rig, "enabled", 0);
  for (int tap = 1; tap <= 4; tap++) {
    rig_until(rig, tap / 2.0);
    rig_press(rig, "tap");
  }
  rig_until(rig, 6);
  CHECK_EQUAL(rig->offline.output.count, 0);
  rig_free(rig);
}

TEST(a_tempo_range_that_is_upside_down_is_the_same_range) {
  Rig* rig = rig_counted("click", 120, 4);
  rig_set(rig, "bpm_min", 160);
  rig_set(rig, "bpm_max", 90);
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
  rig_free(rig);
}

TEST(a_control_that_is_not_a_number_has_its_default) {
  Rig* rig = rig_counted("click", 120, 2);
  rig_set(rig, "velocity", NAN);
  rig_play(rig);
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, 0, INFINITY)->at[0].velocity, 100);
  rig_free(rig);
}

TEST(key_pressure_chokes_a_cymbal_but_not_a_drum) {
  for (int cymbal = 0; cymbal <= 1; cymbal++) {
    Rig* rig = rig_new("click", 120);
    const int note = cymbal ? CRASH : SNARE;
    drummer_send(&rig->drummer, 0.4, message_make(MIDI_KEY_PRESSURE, 9, note, 100));
    drummer_count_in(&rig->drummer, 4, note);
    rig_until(rig, 2.6);
    CHECK_EQUAL(rig_notes(rig, DOWNBEAT, 0, INFINITY)->count, !cymbal);
    rig_free(rig);
  }
}

static void play_song(Rig* rig, double bpm, int bars) {
  rig->drummer.bpm = bpm;
  rig->drummer.beat_count = 0;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
  rig_play(rig);
}

static void take_a_rest(Rig* rig, const char* command) {
  rig_press(rig, command);
  rig->drummer.now_s += 3;
}

TEST(a_saved_song_is_no_longer_expected_after_reset_or_after_another_song) {
  for (int way = 0; way < 3; way++) {
    Rig* rig = rig_new("shadow", 104);
    CHECK(host_restore(rig->host,
                       bundle_saved_state(rig_bundle(), "tests/fixtures/state-1", &(Error){0})));
    rig_until(rig, 0.2);
    if (way == 2) play_song(rig, 140, 4);
    take_a_rest(rig, way == 1 ? "reset" : "stop");
    play_song(rig, 104, 1);
    CHECK_EQUAL(rig_notes(rig, SNARE, rig_beat_s(rig, 0), rig_beat_s(rig, 1.5))->count, way == 0);
    rig_free(rig);
  }
}

TEST(reset_lets_go_of_a_key_that_is_stuck) {
  Rig* rig = rig_new("bass", 110);
  drummer_send(&rig->drummer, 0.1, (Message){0x90, 50, 100});
  rig_until(rig, 0.2);
  take_a_rest(rig, "reset");
  play_song(rig, 110, 3);
  CHECK(rig_notes(rig, 33, 0, INFINITY)->count > 3 && !rig_notes(rig, 38, 0, INFINITY)->count);
  rig_free(rig);
}

TEST(activating_again_ends_a_note_that_was_passed_thru) {
  Rig* rig = rig_new("click", 120);
  rig_set(rig, "thru", 1);
  drummer_send(&rig->drummer, 0.1, (Message){0x90, 50, 100});
  rig_until(rig, 0.2);
  CHECK_EQUAL(rig_sounding(rig), 1);
  lilv_instance_deactivate(rig->host->instance);
  lilv_instance_activate(rig->host->instance);
  rig_until(rig, 0.21);
  CHECK_EQUAL(rig_sounding(rig), 0);
  rig_free(rig);
}

TEST(interval_mode_is_silenced_by_no_player_and_starts_afresh_when_notes_are_set_apart) {
  Rig* rig = rig_new("interval", 120);
  rig_set(rig, "player", PLAYER_NONE);
  drummer_count_in(&rig->drummer, 6, SNARE);
  rig_play(rig);
  CHECK(rig->offline.output.count == 0 && rig_get(rig, "bpm") > 110);
  rig_set(rig, "per_note", 1);
  offline_block(&rig->offline, 1);
  CHECK_EQUAL(rig_get(rig, "bpm"), 0);
  rig_free(rig);
}
