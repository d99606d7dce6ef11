#include "../support/room.h"
#include "../support/sequencer.h"

TEST(stick_clicks_count_a_song_in_and_the_click_follows_a_change_of_tempo) {
  const double tempos[] = {72, 120, 176};
  for (int i = 0; i < COUNT_OF(tempos); i++) {
    Room* room = room_counted("click", tempos[i], 2);
    rig_set(room->rig, "lead_ms", 20);
    drummer_ramp(&room->rig->drummer, &ROCK, 6, 1.05 * tempos[i]);
    room_record(room, -12, 0);
    room_run(room);
    CHECK_EQUAL(rig_wrong_clicks(room->rig, 0, 0.03), 0);
    room_free(room);
  }
}

TEST(a_groove_with_no_count_in_is_joined) {
  Room* room = room_new("click", 104, 44100, 256);
  drummer_play(&room->rig->drummer, &FUNK, 10);
  room_record(room, -20, 0);
  room_run(room);
  CHECK_EQUAL(rig_wrong_clicks(room->rig, 16, 0.025), 0);
  room_free(room);
}

static int kicks_with_a_note(const Rig* rig, int note) {
  const Notes kicks = *notes_in(&rig->drummer.midi, KICK, rig_beat_s(rig, 16) - 0.1, INFINITY);
  int found = 0;
  for (const Note* kick = kicks.at; kick < kicks.at + kicks.count; kick++) {
    found += rig_notes(rig, note, kick->time_s - 0.03, kick->time_s + 0.02)->count == 1;
  }
  return found;
}

TEST(the_shadow_and_the_bass_play_with_the_kick_and_not_after_it) {
  for (int bass = 0; bass < 2; bass++) {
    Room* room = room_counted(bass ? "bass" : "shadow", 120, 8);
    rig_set(room->rig, "lead_ms", 0);
    room_record(room, -12, 0);
    room_run(room);
    CHECK_EQUAL(kicks_with_a_note(room->rig, bass ? ANY_NOTE : KICK), 4 * 3);
    room_free(room);
  }
}

TEST(the_clock_starts_on_the_one_keeps_count_and_stops_after_the_drummer) {
  Room* room = room_counted("clock", 120, 8);
  room_record(room, -12, 8);
  rig_until(room->rig, rig_beat_s(room->rig, 31));
  CHECK_EQUAL(rig_count(room->rig, MIDI_START), 1);
  CHECK_NEAR(sequencer_follow(room->rig).position, 24 * 31, 1);
  room_run(room);
  CHECK_EQUAL(rig_count(room->rig, MIDI_STOP), 1);
  room_free(room);
}

// Plays one of the drummer's notes into the MIDI input too, as a trigger on that drum would.
static void trigger(Room* room, int note, double late_s) {
  const Notes* hits = notes_in(&room->rig->drummer.midi, note, 0, INFINITY);
  for (int i = 0; i < hits->count; i++) {
    const uint8_t bytes[] = {MIDI_NOTE_ON | MIDI_DRUM_CHANNEL, (uint8_t)note, 111};
    CHECK(sequence_add(&room->midi, hits->at[i].time_s + late_s, 0, bytes, sizeof bytes));
  }
}

static int heard(const Room* room, int note) {
  return notes_in(&room->heard, note, rig_beat_s(room->rig, 0) - 0.1, INFINITY)->count;
}

TEST(a_trigger_and_the_microphone_give_one_stroke_which_is_the_triggers) {
  const double lateness_s[] = {-0.012, 0, 0.012};
  for (int i = 0; i < COUNT_OF(lateness_s); i++) {
    Room* room = room_counted("click", 120, 4);
    room_record(room, -12, 0);
    trigger(room, KICK, lateness_s[i]);
    room_run(room);
    CHECK_EQUAL(heard(room, SNARE), 4 * 2);
    CHECK_EQUAL(heard(room, KICK), 4 * 3);
    CHECK_EQUAL(notes_in(&room->heard, KICK, 0, INFINITY)->at[5].velocity, 111);
    CHECK_EQUAL(rig_wrong_clicks(room->rig, 0, 0.03), 0);
    room_free(room);
  }
}

TEST(source_chooses_either_or_both) {
  const struct {
    Source source;
    int toms, snares;
  } cases[] = {{SOURCE_BOTH, 1, 4}, {SOURCE_MIDI, 1, 0}, {SOURCE_MIC, 0, 4}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Room* room = room_counted("click", 120, 2);
    rig_set(room->rig, "source", cases[i].source);
    room_record(room, -12, 0);
    const uint8_t floor_tom[] = {MIDI_NOTE_ON | MIDI_DRUM_CHANNEL, 41, 100};
    CHECK(sequence_add(&room->midi, rig_beat_s(room->rig, 2.25), 0, floor_tom, sizeof floor_tom));
    room_run(room);
    CHECK_EQUAL(heard(room, 41), cases[i].toms);
    CHECK_EQUAL(heard(room, SNARE), cases[i].snares);
    room_free(room);
  }
}

TEST(bypassed_it_hears_nothing) {
  Room* room = room_counted("click", 120, 2);
  rig_set(room->rig, "enabled", 0);
  rig_set(room->rig, "mic_notes", 1);
  room_record(room, -12, 0);
  room_run(room);
  CHECK_EQUAL(room->rig->offline.output.count, 0);
  room_free(room);
}

static Room* played_in_blocks_of(uint32_t block) {
  Room* room = room_new("shadow", 130, 44100, block);
  rig_set(room->rig, "mic_notes", 1);
  rig_set(room->rig, "clock", 1);
  drummer_count_in(&room->rig->drummer, 4, STICKS);
  drummer_play(&room->rig->drummer, &FUNK, 4);
  room_record(room, -12, 1);
  trigger(room, KICK, 0.002);
  room_run(room);
  return room;
}

TEST(the_output_is_the_same_at_any_block_size) {
  const uint32_t blocks[] = {1, 37, 235, 8192};
  Room* usual = played_in_blocks_of(256);
  CHECK(rig_notes(usual->rig, ANY_NOTE, 0, INFINITY)->count > 60);
  for (int i = 0; i < COUNT_OF(blocks); i++) {
    Room* room = played_in_blocks_of(blocks[i]);
    CHECK(sequences_equal(&room->rig->offline.output, &usual->rig->offline.output));
    room_free(room);
  }
  room_free(usual);
}

TEST(a_host_may_give_one_buffer_for_the_microphone_and_an_output) {
  Room* rooms[2];
  for (int shared = 0; shared < 2; shared++) {
    Room* room = rooms[shared] = room_counted("click", 120, 2);
    Host* host = room->rig->host;
    if (shared) lilv_instance_connect_port(host->instance, PORT_FIRST_OUT + 1, host->mic);
    room_record(room, -12, 0);
    room_run(room);
  }
  CHECK(sound_peak(&rooms[0]->played, 0, INFINITY) > 0.1);
  CHECK(sequences_equal(&rooms[0]->heard, &rooms[1]->heard));
  room_free(rooms[0]);
  room_free(rooms[1]);
}
