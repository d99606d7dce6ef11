#include "../support/sequencer.h"

static Rig* clocked(double bpm, int bars) {
  Rig* rig = rig_counted("click", bpm, bars);
  rig_set(rig, "clock", 1);
  return rig;
}

static void check_smooth(const Rig* rig) {
  const Sequencer sequencer = sequencer_follow(rig);
  CHECK(sequencer.clicks > 16 && !sequencer.wrong_bars && !sequencer.wrong_beats);
  CHECK_BETWEEN(sequencer.most_change, 0, 0.03);
}

TEST(the_clock_starts_on_one_bends_with_the_drummer_and_stops) {
  Rig* rig = clocked(100, 2);
  rig->drummer.jitter_s = 0.012;
  drummer_ramp(&rig->drummer, &FUNK, 8, 118);
  rig_until(rig, 60);
  check_smooth(rig);
  CHECK(rig_count(rig, MIDI_START) == 1 && rig_count(rig, MIDI_STOP) == 1 &&
        !rig_count(rig, MIDI_CONTINUE));
  rig_free(rig);
}

TEST(ticks_stay_smooth_through_commands_and_a_change_of_lead) {
  const char* const commands[] = {"beat_one", "double", "half"};
  Rig* rig = clocked(110, 20);
  for (int i = 0; i < COUNT_OF(commands); i++) {
    rig_until(rig, rig_beat_s(rig, 9.1 + 16 * i));
    rig_press(rig, commands[i]);
  }
  rig_until(rig, rig_beat_s(rig, 60.3));
  rig_set(rig, "lead_ms", 200);
  rig_play(rig);
  check_smooth(rig);
  CHECK(rig_count(rig, MIDI_CONTINUE) >= 1 && rig_count(rig, MIDI_START) == 1);
  rig_free(rig);
}

TEST(a_clock_turned_on_in_a_song_continues_from_its_next_bar) {
  Rig* rig = rig_counted("click", 120, 8);
  rig_until(rig, rig_beat_s(rig, 9.5));
  rig_set(rig, "clock", 1);
  rig_until(rig, rig_beat_s(rig, 20.5));
  CHECK(rig_count(rig, MIDI_CONTINUE) == 1 && !rig_count(rig, MIDI_START));
  CHECK_NEAR(sequencer_follow(rig).position, 20.5 * 24, 1.5);
  rig_set(rig, "clock", 0);
  rig_play(rig);
  CHECK(!sequencer_follow(rig).playing);
  rig_free(rig);
}

TEST(the_clock_preset_plays_no_notes) {
  Rig* rig = rig_counted("clock", 120, 2);
  rig_play(rig);
  CHECK(rig_count(rig, MIDI_CLOCK) > 8 * 24 && !rig_notes(rig, ANY_NOTE, 0, INFINITY)->count);
  rig_free(rig);
}

TEST(followers_get_time_after_a_song_position_and_after_start) {
  for (int bpm = 60; bpm <= 300; bpm += 80) {
    Rig* rig = clocked(bpm, 8);
    rig_until(rig, rig_beat_s(rig, 13.1));
    rig_press(rig, "beat_one");
    rig_until(rig, rig_beat_s(rig, 16.5));  // before the next downbeat
    const Sequencer sequencer = sequencer_follow(rig);
    CHECK(rig_count(rig, MIDI_START) == 1 && rig_count(rig, MIDI_CONTINUE) == 1);
    CHECK(sequencer.playing && !sequencer.wrong_bars);
    CHECK_BETWEEN(sequencer.after_start_s, 0.002, 0.03);
    CHECK_BETWEEN(sequencer.locating_s, 0.09, 1);
    rig_free(rig);
  }
}

TEST(a_song_that_begins_with_no_notice_holds_its_first_tick_back_for_start) {
  Rig* rig = clocked(240, 4);
  rig_set(rig, "lead_ms", 250);
  rig_play(rig);
  const Sequencer sequencer = sequencer_follow(rig);
  CHECK(rig_count(rig, MIDI_START) == 1 && !rig_count(rig, MIDI_CONTINUE));
  CHECK_BETWEEN(sequencer.after_start_s, 0.001, 0.003);
  CHECK_EQUAL(sequencer.position, rig_count(rig, MIDI_CLOCK));
  rig_free(rig);
}

TEST(a_kits_own_clock_passes_thru_only_while_ours_is_off) {
  const uint8_t messages[][3] = {{MIDI_START}, {MIDI_STOP}, {MIDI_SONG_POSITION}, {MIDI_CONTINUE}};
  int ticks[2][2];
  for (int i = 0; i < 4; i++) {
    const int ours = i % 2;
    const int theirs = i / 2;
    Rig* rig = rig_counted("click", 120, 4);
    rig_set(rig, "thru", 1);
    rig_set(rig, "clock", ours);
    for (int tick = 0; theirs && tick < 400; tick++) {
      sequence_add(&rig->drummer.midi, tick / 48.0, 0, &(uint8_t){MIDI_CLOCK}, 1);
    }
    for (int n = 0; theirs && n < COUNT_OF(messages); n++) {
      sequence_add(&rig->drummer.midi, 4 + n, 0, messages[n], n == 2 ? 3 : 1);
    }
    rig_play(rig);
    ticks[ours][theirs] = rig_count(rig, MIDI_CLOCK);
    if (ours) CHECK(sequencer_follow(rig).playing && !sequencer_follow(rig).wrong_bars);
    CHECK_EQUAL(rig_count(rig, MIDI_CONTINUE), theirs && !ours);
    CHECK_EQUAL(rig_notes(rig, SNARE, 0, INFINITY)->count, 8);
    rig_free(rig);
  }
  CHECK(ticks[0][1] == 400 && ticks[1][1] == ticks[1][0]);
}

TEST(a_device_that_ignores_song_position_is_restarted_on_the_next_downbeat) {
  Rig* rig = clocked(120, 8);
  rig_set(rig, "clock_restart", 1);
  rig_until(rig, rig_beat_s(rig, 13.1));
  rig_press(rig, "beat_one");
  rig_until(rig, rig_beat_s(rig, 16.5));
  CHECK(!sequencer_follow(rig).playing);
  rig_until(rig, rig_beat_s(rig, 19.5));
  CHECK_NEAR(sequencer_follow(rig).position, 2.5 * 24, 1.5);
  CHECK(rig_count(rig, MIDI_START) == 2 && !sequencer_follow(rig).wrong_bars);
  CHECK(!rig_count(rig, MIDI_CONTINUE) && !rig_count(rig, MIDI_SONG_POSITION));
  rig_free(rig);
}

static int ticks_until(Rig* rig, double time_s) {
  const int before = rig_count(rig, MIDI_CLOCK);
  rig_until(rig, time_s);
  return rig_count(rig, MIDI_CLOCK) - before;
}

TEST(between_songs_the_ticks_can_go_on_at_the_last_tempo) {
  for (int ticking = 0; ticking <= 1; ticking++) {
    Rig* rig = rig_new("click", 90);
    rig_set(rig, "clock", 1);
    rig_set(rig, "clock_ticking", ticking);
    rig->drummer.now_s = 10;
    drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, &ROCK, 4);
    CHECK_NEAR(ticks_until(rig, 10), ticking * 20 * 24, ticking);
    CHECK(!sequencer_follow(rig).playing);
    rig_until(rig, 40);
    CHECK_NEAR(ticks_until(rig, 60), ticking * 30 * 24, ticking * 8);
    const Sequencer sequencer = sequencer_follow(rig);
    CHECK(!sequencer.playing && !sequencer.wrong_bars && !sequencer.wrong_beats);
    CHECK_BETWEEN(sequencer.closest_s, 0.005, 0.03);
    rig_set(rig, "enabled", 0);
    CHECK_EQUAL(ticks_until(rig, 62), 0);
    rig_free(rig);
  }
}

TEST(a_preset_leaves_what_the_followers_need_alone) {
  Rig* rig = rig_new("click", 120);
  rig_set(rig, "clock_restart", 1);
  rig_set(rig, "clock_ticking", 1);
  host_restore(rig->host, bundle_preset(rig_bundle(), "clock", &(Error){0}));
  CHECK(rig_get(rig, "clock_restart") == 1 && rig_get(rig, "clock_ticking") == 1);
  rig_free(rig);
}

TEST(ticks_that_found_no_room_are_made_up_or_the_followers_are_sent_to_their_place) {
  for (int long_wait = 0; long_wait <= 1; long_wait++) {
    Rig* rig = clocked(120, 8);
    rig_until(rig, rig_beat_s(rig, 8.2));
    rig->host->out_bytes = 8;
    rig_until(rig, rig_beat_s(rig, long_wait ? 14.3 : 8.5));
    rig->host->out_bytes = PORT_BYTES;
    rig_until(rig, rig_beat_s(rig, 20.5));
    CHECK_NEAR(sequencer_follow(rig).position, 20.5 * 24, 1.5);
    CHECK(sequencer_follow(rig).playing && !sequencer_follow(rig).wrong_bars);
    CHECK_EQUAL(rig_count(rig, MIDI_CONTINUE), long_wait);
    rig_free(rig);
  }
}

TEST(a_song_position_past_fourteen_bits_wraps_on_a_bar_line) {
  Rig* rig = rig_new_at("click", 300, 8000, 8192);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 2);
  rig_set(rig, "freeze", 1);
  rig_until(rig, 850);
  const int bar = (int)rig_get(rig, "bar");
  rig_set(rig, "clock", 1);
  rig_until(rig, 852);
  CHECK(bar > 1024 && sequencer_follow(rig).playing && !sequencer_follow(rig).wrong_bars);
  CHECK_NEAR(sequencer_follow(rig).position / 96.0, bar - 1024 + 2, 1);
  rig_free(rig);
}
