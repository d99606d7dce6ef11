// What a MIDI file does to the synthesiser besides its notes, and how those are kept whole.
#include "../support/score.h"

static void add_set_up(Sequence* score, int channels) {
  const uint8_t controllers[][2] = {{CC_BANK, 0},         {CC_VOLUME, 90}, {CC_PAN, 30},
                                    {CC_EXPRESSION, 127}, {CC_SUSTAIN, 0}, {CC_RPN, 0},
                                    {CC_RPN_FINE, 0},     {CC_DATA, 12}};
  score_reset(score, 0);
  for (int channel = 0; channel < channels; channel++) {
    for (int i = 0; i < COUNT_OF(controllers); i++) {
      score_send(score, 0,
                 message_make(MIDI_CONTROLLER, channel, controllers[i][0], controllers[i][1]));
    }
    score_send(score, 0, message_make(MIDI_PROGRAM, channel, 5, 0));
  }
}

// The times of the first and last messages in a span that are not notes, and their bytes.
typedef struct {
  double first_s, second_s, last_s;
  int bytes;
} Traffic;

static Traffic traffic(const Rig* rig, double from_s, double to_s) {
  const Sequence* output = &rig->offline.output;
  Traffic traffic = {INFINITY, INFINITY, 0, 0};
  for (const Event* event = output->events; event != sequence_end(output); event++) {
    const Message message = event_message(output, event);
    if (event->time_s < from_s || event->time_s >= to_s || is_note_on(message) ||
        is_note_off(message)) {
      continue;
    }
    if (traffic.bytes) traffic.second_s = fmin(traffic.second_s, event->time_s);
    traffic.first_s = fmin(traffic.first_s, event->time_s);
    traffic.last_s = event->time_s;
    traffic.bytes += (int)event->size;
  }
  return traffic;
}

TEST(a_noteless_first_bar_with_a_reset_is_skipped_and_other_silent_bars_stay) {
  for (int reset = 0; reset <= 1; reset++) {
    Sequence score = {0};
    if (reset) score_reset(&score, 0);
    score_send(&score, 1, (Message){0xC1, 33, 0});
    score_note(&score, 4, 1, 2, 40);
    score_note(&score, 12, 3, 2, 42);
    Rig* rig = rig_scored(&score, 120, 9);
    rig_play(rig);
    const int notes[] = {0, 40, 0, 42};
    for (int bar = 0; bar < 9; bar++) {
      CHECK_EQUAL(rig_note_on_beat(rig, 4 * bar), notes[reset + bar % (4 - reset)]);
    }
    CHECK_EQUAL(rig_last(rig, 0xC1, 33, rig_beat_s(rig, -0.5)).status != 0, reset);
    CHECK(rig_last(rig, 0xC1, 33, rig_beat_s(rig, 1.1)).status);
    rig_free(rig);
  }
}

TEST(set_up_goes_out_in_the_count_at_a_cables_pace_and_only_changes_are_sent_again) {
  Sequence score = {0};
  score_note(&score, 0, 3, 2, 40);
  add_set_up(&score, MIDI_CHANNELS);
  score_send(&score, 2, (Message){0xB3, CC_VOLUME, 50});
  Rig* rig = rig_scored(&score, 120, 4);
  rig_play(rig);
  const Traffic set_up = traffic(rig, 0, rig_beat_s(rig, -0.1));
  CHECK(set_up.bytes > 370 && rig_count(rig, MIDI_SYSEX) == 1);
  CHECK_BETWEEN(set_up.second_s - set_up.first_s, 0.05, 0.1);
  CHECK_BETWEEN(set_up.bytes / (set_up.last_s - set_up.second_s), 2000, 3300);
  for (int bar = 1; bar < 4; bar++) {
    CHECK_EQUAL(traffic(rig, rig_beat_s(rig, 4 * bar - 1), rig_beat_s(rig, 4 * bar + 1)).bytes, 3);
    CHECK_EQUAL(rig_last(rig, 0xB3, CC_VOLUME, rig_beat_s(rig, 4 * bar + 1)).data2, 90);
  }
  rig_free(rig);
}

TEST(a_clip_that_takes_over_in_a_song_leaves_50_ms_after_its_reset) {
  Sequence score = {0};
  add_set_up(&score, 2);
  score_note(&score, 0, 3, 5, 90);
  Rig* rig = rig_counted("backing", 120, 4);
  rig_until(rig, rig_beat_s(rig, 6));
  host_send_text(rig->host, TEXT_CLIP, score_write(&score));
  rig_play(rig);
  const Traffic set_up = traffic(rig, rig_beat_s(rig, 7.5), INFINITY);
  const Notes* notes = rig_notes(rig, 90, 0, INFINITY);
  CHECK(notes->count == 2 && rig_last(rig, 0xC1, 5, notes->at[0].time_s + 1e-6).status);
  CHECK_BETWEEN(notes->at[0].time_s - set_up.first_s, 0.05, 0.1);
  rig_free(rig);
}

static int count_patches(const Rig* rig, int program, double from_s, double to_s) {
  const Sequence* output = &rig->offline.output;
  int count = 0;
  for (const Event* event = output->events; event != sequence_end(output); event++) {
    const Message message = event_message(output, event);
    count += message.status == 0xC2 && message.data1 == program && event->time_s >= from_s &&
             event->time_s < to_s;
  }
  return count;
}

TEST(a_patch_change_goes_at_its_time_and_the_first_also_when_the_song_is_chosen) {
  for (int has_notes = 0; has_notes <= 1; has_notes++) {
    const char* folder = scratch_folder();
    Sequence score = {0};
    score_send(&score, 0.1, (Message){0xC2, 71, 0});
    score_send(&score, 8, (Message){0xC2, 5, 0});
    if (has_notes) score_note(&score, 12, 4, 3, 60);
    score_write_as(&score, folder, "patches.mid");
    Rig* rig = rig_listed(PLUGIN_MIDI, folder, "[First]\n[Second]\nclip = patches.mid", 120);
    drummer_send(&rig->drummer, 1, (Message){0xC0, 1, 0});
    rig->drummer.now_s = 5;
    drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, &ROCK, 3);
    rig_play(rig);
    const double third_bar_s = rig_beat_s(rig, 8);
    CHECK_EQUAL(count_patches(rig, 71, 1, 1.1), 1);
    CHECK_EQUAL(count_patches(rig, 71, 5, rig_beat_s(rig, 0)), 1);
    CHECK_EQUAL(count_patches(rig, 5, 0, INFINITY), 1);
    CHECK_EQUAL(count_patches(rig, 5, third_bar_s - 0.03, third_bar_s + 0.03), 1);
    rig_free(rig);
  }
}

static bool is_put_back(const Rig* rig, double time_s) {
  return rig_last(rig, 0xB1, CC_EXPRESSION, time_s).data2 == 127 &&
         rig_last(rig, 0xB1, CC_MODULATION, time_s).data2 == 0 &&
         rig_last(rig, 0xD1, ANY_NOTE, time_s).data1 == 0;
}

TEST(a_fade_modulation_and_pressure_are_put_back_at_the_loop_and_at_the_end) {
  Sequence score = {0};
  score_note(&score, 0, 3.9, 2, 40);
  score_send(&score, 1, (Message){0xB1, CC_MODULATION, 80});
  score_send(&score, 1, (Message){0xD1, 70, 0});
  for (int step = 0; step < 8; step++) {
    score_send(&score, 1 + step / 4.0,
               message_make(MIDI_CONTROLLER, 1, CC_EXPRESSION, 70 - 10 * step));
  }
  Rig* rig = rig_scored(&score, 120, 2);
  rig_until(rig, rig_beat_s(rig, 7.5));
  CHECK(!is_put_back(rig, rig_beat_s(rig, 3.5)) && is_put_back(rig, rig_beat_s(rig, 4.1)));
  CHECK(!is_put_back(rig, INFINITY));
  rig_press(rig, "stop");
  CHECK(is_put_back(rig, INFINITY));
  rig_free(rig);
}

TEST(the_next_clip_finds_the_mixer_and_the_bend_range_as_they_were) {
  Sequence score = {0};
  add_set_up(&score, 2);
  score_note(&score, 0, 3, 2, 40);
  Rig* rig = rig_scored(&score, 120, 1);
  rig_play(rig);
  rig_press(rig, "stop");
  CHECK(rig_last(rig, 0xB1, CC_PAN, INFINITY).data2 == 30 &&
        rig_last(rig, 0xB1, CC_DATA, INFINITY).data2 == 12);
  score_note(&score, 0, 3, 2, 41);
  host_send_text(rig->host, TEXT_CLIP, score_write(&score));
  rig_until(rig, 6);
  CHECK(rig_last(rig, 0xB1, CC_PAN, INFINITY).data2 == 64 &&
        rig_last(rig, 0xB1, CC_DATA, INFINITY).data2 == 2);
  CHECK_EQUAL(rig_last(rig, 0xB1, CC_VOLUME, INFINITY).data2, 100);
  rig_free(rig);
}

TEST(each_song_is_set_up_afresh_and_a_reset_at_the_files_end_is_left_out) {
  Sequence score = {0};
  add_set_up(&score, 1);
  score_note(&score, 0, 3, 1, 40);
  score_reset(&score, 3.5);
  Rig* rig = rig_scored(&score, 120, 3);
  rig->drummer.now_s += 20;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 3);
  rig_play(rig);
  CHECK(rig_count(rig, MIDI_SYSEX) == 2 && rig_count(rig, 0xC0) == 2);
  rig_free(rig);
}

TEST(a_program_is_sent_again_after_its_bank_has_changed) {
  Sequence score = {0};
  add_set_up(&score, 1);
  score_note(&score, 0, 3, 1, 40);
  score_send(&score, 2, (Message){0xB0, CC_BANK, 8});
  score_send(&score, 2, (Message){0xC0, 5, 0});
  Rig* rig = rig_scored(&score, 120, 2);
  rig_until(rig, rig_beat_s(rig, 5));
  CHECK_EQUAL(rig_count(rig, 0xC0), 3);
  rig_free(rig);
}

static bool sounds_at(Rig* rig, double beat) {
  rig_until(rig, rig_beat_s(rig, beat));
  return rig_sounding(rig);
}

TEST(notes_that_overlap_on_one_key_both_sound_for_their_length) {
  for (int inside = 0; inside <= 1; inside++) {
    Sequence score = {0};
    score_note(&score, 0, inside ? 3 : 1.5, 2, 40);
    score_note(&score, 1, inside ? 1 : 2, 2, 40);
    Rig* rig = rig_scored(&score, 120, 1);
    CHECK(sounds_at(rig, 0.5) && sounds_at(rig, 1.7) && sounds_at(rig, 2.8) &&
          !sounds_at(rig, 3.2));
    CHECK(rig_count(rig, 0x91) == 2 && rig_count(rig, 0x81) == 2);
    rig_free(rig);
  }
}

TEST(a_note_that_is_struck_twice_and_ended_once_does_not_hang) {
  Sequence score = {0};
  score_send(&score, 0, (Message){0x91, 40, 90});
  score_note(&score, 0, 1, 2, 40);
  score_note(&score, 3, 0.5, 2, 50);
  Rig* rig = rig_scored(&score, 120, 1);
  CHECK(sounds_at(rig, 0.5) && !sounds_at(rig, 1.5));
  rig_free(rig);
}

TEST(when_the_bar_line_moves_the_held_chord_pedal_and_bend_are_taken_up_again) {
  Sequence score = {0};
  for (int note = 60; note < 63; note++) score_note(&score, 0, 15, 2, note);
  score_note(&score, 0, 15, 10, 49);
  score_send(&score, 1, (Message){0xB1, CC_SUSTAIN, 127});
  score_send(&score, 1, (Message){0xE1, 0, 100});
  Rig* rig = rig_scored(&score, 120, 4);
  rig_until(rig, rig_beat_s(rig, 7.05));
  rig_press(rig, "beat_one");
  rig_until(rig, rig_beat_s(rig, 7.3));
  CHECK(rig_sounding(rig) == 3 && rig_count(rig, 0x91) == 6 && rig_count(rig, 0x99) == 1);
  CHECK(rig_last(rig, 0xB1, CC_SUSTAIN, INFINITY).data2 == 127 &&
        rig_last(rig, 0xE1, 0, INFINITY).data2 == 100);
  rig_free(rig);
}

TEST(a_channel_is_muted_at_once_and_the_window_is_told_which_there_are) {
  Sequence score = {0};
  score_note(&score, 0, 3.5, 2, 40);
  score_note(&score, 0, 3.5, 10, 49);
  Rig* rig = rig_scored(&score, 120, 3);
  rig_until(rig, rig_beat_s(rig, 1));
  CHECK_EQUAL(rig_sounding(rig), 2);
  rig_set(rig, "mute", 1 << 9);
  const SongReadout song = rig_display(rig).song;
  CHECK(song.channels == (1 << 1 | 1 << 9) && song.mutes == 1 << 9 && rig_sounding(rig) == 1);
  rig_play(rig);
  CHECK(rig_count(rig, 0x91) == 3 && rig_count(rig, 0x99) == 1);
  rig_free(rig);
}
