// The click, the shadow and the bass.
#include "../support/rig.h"

static int count_near(const Rig* rig, int note, double time_s) {
  return rig_notes(rig, note, time_s - 0.022, time_s + 0.022)->count;
}

TEST(subdivisions_swing_as_the_drummer_does) {
  const struct {
    int subdivision, compound;
    double swing, phases[5];
  } cases[] = {{2, 0, 0.5, {0.5}},
               {2, 0, 0.6, {0.6}},
               {2, 0, 0.67, {0.67}},
               {3, 0, 0.5, {0.333, 0.667}},
               {4, 0, 0.5, {0.25, 0.5, 0.75}},
               {2, 1, 0.667, {0.333, 0.667}}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Rig* rig = rig_counted("click", 90, 0);
    rig_set(rig, "subdivision", cases[i].subdivision);
    rig_set(rig, "compound", cases[i].compound);
    rig_set(rig, "beat_note", 70);
    rig->drummer.swing = cases[i].swing;
    drummer_play(&rig->drummer, &ROCK, 8);
    rig_play(rig);
    int parts = 0;
    for (; cases[i].phases[parts] > 0; parts++) {
      CHECK_EQUAL(count_near(rig, 70, rig_beat_s(rig, 25 + cases[i].phases[parts])), 1);
    }
    const Notes* clicks = rig_notes(rig, 70, rig_beat_s(rig, 24.95), rig_beat_s(rig, 25.9));
    CHECK(clicks->count == 1 + parts && clicks->at[1].velocity < clicks->at[0].velocity);
    rig_free(rig);
  }
}

TEST(the_shadow_plays_the_drummers_notes_with_their_velocity_and_feel_ahead_of_time) {
  Rig* rig = rig_counted("shadow", 96, 0);
  rig_set(rig, "lead_ms", 80);
  rig->drummer.swing = 0.56;
  rig->drummer.jitter_s = 0.003;
  drummer_play(&rig->drummer, &FUNK, 12);
  rig_play(rig);
  const double from_s = rig_beat_s(rig, 31.9);
  const double to_s = rig_beat_s(rig, 39.9);
  static Notes played;
  played = *notes_in(&rig->drummer.midi, ANY_NOTE, from_s, to_s);
  for (const Note* hit = played.at; hit < played.at + played.count; hit++) {
    const Notes* near =
        rig_notes(rig, hit->note, hit->time_s - 0.08 - 0.018, hit->time_s - 0.08 + 0.018);
    CHECK_EQUAL(near->count, 1);
    CHECK_NEAR(near->at[0].velocity, hit->velocity, 20);
  }
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, from_s - 0.08, to_s - 0.08)->count, played.count);
  rig_free(rig);
}

TEST(a_surer_shadow_leaves_out_what_is_only_sometimes_played) {
  int counts[2];
  for (int sure = 0; sure <= 1; sure++) {
    Rig* rig = rig_counted("shadow", 100, 0);
    rig_set(rig, "sureness", sure ? 0.85 : 0.15);
    for (const char* bar = "rffrfrrrffrf"; *bar; bar++) {
      drummer_play(&rig->drummer, *bar == 'r' ? &ROCK : &FUNK, 1);
    }
    rig_play(rig);
    counts[sure] = rig_notes(rig, ANY_NOTE, 0, INFINITY)->count;
    rig_free(rig);
  }
  CHECK_BETWEEN(counts[1], 40, 0.8 * counts[0]);
}

TEST(the_shadow_stops_with_the_drummer_unless_it_is_frozen) {
  for (int freeze = 0; freeze <= 1; freeze++) {
    Rig* rig = rig_counted("shadow", 120, 8);
    drummer_play(&rig->drummer, &FILL, 2);
    rig_until(rig, rig_beat_s(rig, 30));
    rig_set(rig, "freeze", freeze);
    rig_until(rig, 100);
    CHECK_NEAR(rig_notes(rig, KICK, 40, 100)->count, freeze * 30 * 3, freeze * 2);
    CHECK_NEAR(rig_notes(rig, ANY_NOTE, 40, 100)->count, freeze * 30 * 13, freeze * 8);
    rig_free(rig);
  }
}

TEST(the_bass_lands_on_the_kicks_and_follows_their_dynamics) {
  Rig* rig = rig_counted("bass", 110, 6);
  rig_set(rig, "root", 31);
  rig->drummer.loudness = 0.5;
  drummer_play(&rig->drummer, &ROCK, 4);
  rig_play(rig);
  CHECK(count_near(rig, 31, rig_beat_s(rig, 16)) && count_near(rig, 31, rig_beat_s(rig, 18)) &&
        count_near(rig, 31, rig_beat_s(rig, 18.5)));
  const Notes* bar = rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 15.9), rig_beat_s(rig, 19.9));
  CHECK(bar->count == 3 && bar->at[0].channel == 2);
  CHECK_NEAR(bar->at[0].velocity, 112, 8);
  CHECK_NEAR(rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 27.9), INFINITY)->at[0].velocity, 77, 10);
  rig_free(rig);
}

TEST(a_held_chord_gives_the_bass_its_notes_and_is_not_heard_as_drums) {
  Rig* rigs[2];
  for (int keys = 0; keys <= 1; keys++) {
    Rig* rig = rigs[keys] = rig_counted("bass", 110, 10);
    const uint8_t chord[] = {38, 53, 57};  // D minor, with its root on the snare's note
    for (int i = 0; keys && i < COUNT_OF(chord); i++) {
      drummer_send(&rig->drummer, rig_beat_s(rig, 15.3), (Message){0x90, chord[i], 100});
      drummer_send(&rig->drummer, rig_beat_s(rig, 23.3), (Message){0x80, chord[i], 0});
    }
    rig_play(rig);
  }
  static Notes plain;
  plain = *rig_notes(rigs[0], ANY_NOTE, 0, INFINITY);
  const Notes* notes = rig_notes(rigs[1], ANY_NOTE, 0, INFINITY);
  CHECK_EQUAL(notes->count, plain.count);
  for (int i = 0; i < notes->count; i++) CHECK_EQUAL(notes->at[i].time_s, plain.at[i].time_s);
  notes = rig_notes(rigs[1], ANY_NOTE, rig_beat_s(rigs[1], 15.9), INFINITY);
  CHECK(notes->at[0].note == 38 && notes->at[1].note == 38 && notes->at[2].note == 45 &&
        notes->at[9].note == 33);
  rig_free(rigs[0]);
  rig_free(rigs[1]);
}

TEST(a_pad_given_to_the_kick_drives_the_bass) {
  static const Rhythm ODD_KICK = {4, {{HAT, "xxxxxxxx"}, {SNARE, "..X...X."}, {21, "X...X..."}}};
  for (int assigned = 0; assigned <= 1; assigned++) {
    Rig* rig = rig_counted("bass", 110, 0);
    host_set_text(rig->host, TEXT_PADS, assigned ? "kick=note21" : "");
    drummer_play(&rig->drummer, &ODD_KICK, 8);
    rig_play(rig);
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 15.9), INFINITY)->count, 8 * assigned);
    rig_free(rig);
  }
}

TEST(a_frozen_groove_serves_the_next_song_too) {
  Rig* rig = rig_counted("shadow", 120, 20);
  rig_play(rig);
  rig_set(rig, "freeze", 1);
  rig_press(rig, "stop");
  rig->drummer.now_s = 50;
  drummer_count_in(&rig->drummer, 4, STICKS);
  rig_until(rig, 55.8);
  CHECK_EQUAL(rig_notes(rig, KICK, 50, INFINITY)->count, 6);
  CHECK_NEAR(rig_notes(rig, SNARE, 50, INFINITY)->at[0].time_s, 52.5, 0.03);
  rig_free(rig);
}

TEST(the_bass_goes_on_through_a_break) {
  Rig* rig = rig_counted("bass", 110, 6);
  drummer_play(&rig->drummer, &SILENT_BAR, 2);
  rig_play(rig);
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 27.8), rig_beat_s(rig, 31.5))->count, 3);
  rig_free(rig);
}

TEST(compound_sixteenths_are_six_to_the_beat) {
  Rig* rig = rig_counted("click", 80, 3);
  rig_set(rig, "compound", 1);
  rig_set(rig, "subdivision", 4);
  rig_play(rig);
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 3.92), rig_beat_s(rig, 7.92))->count, 24);
  rig_free(rig);
}

TEST(subdivisions_and_the_shadow_go_straight_on_when_the_bar_line_moves) {
  for (int shadow = 0; shadow <= 1; shadow++) {
    Rig* rig = rig_counted(shadow ? "shadow" : "click", 100, 6);
    rig_set(rig, "subdivision", 2);
    rig_until(rig, rig_beat_s(rig, 12.9));
    rig_set(rig, "freeze", 1);
    rig_until(rig, rig_beat_s(rig, 13.1));
    rig_press(rig, "beat_one");
    rig_play(rig);
    const int note = shadow ? HAT : ANY_NOTE;
    for (int half = 27; half < 40; half++) {
      CHECK_EQUAL(count_near(rig, note, rig_beat_s(rig, half / 2.0)), 1);
    }
    CHECK_EQUAL(rig_notes(rig, note, rig_beat_s(rig, 13.2), rig_beat_s(rig, 19.8))->count, 13);
    rig_free(rig);
  }
}

TEST(a_hit_that_falls_between_two_slots_is_played_once) {
  Rig* rig = rig_counted("shadow", 120, 16);
  rig_set(rig, "sureness", 0.05);
  for (int bar = 0; bar < 16; bar++) {
    drummer_hit(&rig->drummer, rig_beat_s(rig, 4 * bar + (bar % 2 ? 1.25 : 1.335)), 45, 100);
  }
  rig_play(rig);
  for (int beat = 33; beat < 64; beat += 4) {
    CHECK_EQUAL(rig_notes(rig, 45, rig_beat_s(rig, beat), rig_beat_s(rig, beat + 1))->count, 1);
  }
  rig_free(rig);
}

TEST(the_shadow_plays_nothing_while_it_coasts) {
  Rig* rig = rig_counted("shadow", 120, 8);
  rig_set(rig, "sureness", 0.05);
  drummer_play(&rig->drummer, &SILENT_BAR, 2);
  rig_play(rig);
  CHECK(rig_choice(rig, "state") == STATE_COASTING);
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 34.2), INFINITY)->count, 0);
  rig_free(rig);
}

// The most notes that sounded at once, counting each note-on.
static int most_at_once(const Rig* rig) {
  const Sequence* output = &rig->offline.output;
  int sounding = 0;
  int most = 0;
  for (size_t i = 0; i < output->count; i++) {
    const Message message = event_message(output, &output->events[i]);
    sounding += is_note_on(message) - is_note_off(message);
    most = max_int(most, sounding);
  }
  return most;
}

TEST(a_long_click_is_ended_before_it_is_struck_again) {
  Rig* rig = rig_counted("click", 120, 4);
  rig_set(rig, "length_ms", 1800);
  rig_play(rig);
  CHECK_EQUAL(most_at_once(rig), 2);
  rig_free(rig);
}

TEST(the_bass_has_one_note_at_a_time_a_level_and_begins_a_late_chord_on_its_root) {
  Rig* rig = rig_counted("bass", 110, 6);
  rig_set(rig, "length_ms", 2000);
  rig_set(rig, "velocity", 50);
  drummer_send(&rig->drummer, rig_beat_s(rig, 18.2), (Message){0x90, 50, 100});
  drummer_send(&rig->drummer, rig_beat_s(rig, 18.2), (Message){0x90, 57, 100});
  rig_play(rig);
  const Notes* notes = rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 17.9), INFINITY);
  CHECK(notes->at[0].note == 33 && notes->at[1].note == 38 && notes->at[4].note == 45);
  CHECK_NEAR(notes->at[0].velocity, 56, 4);
  CHECK_EQUAL(most_at_once(rig), 1);
  rig_free(rig);
}
