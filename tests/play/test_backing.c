#include "../support/score.h"

// Six beats long, so it loops in two bars: one note a beat from `note` up, and a held pedal.
static const char* write_clip(int note) {
  Sequence score = {0};
  score_send(&score, 0, (Message){0xC4, 20, 0});
  score_send(&score, 0, (Message){0xB4, CC_SUSTAIN, 127});
  for (int beat = 0; beat < 6; beat++) score_note(&score, beat, 0.98, 5 + beat % 2, note + beat);
  return score_write(&score);
}

static Note note_on_beat(const Rig* rig, int beat) {
  const Notes* notes =
      rig_notes(rig, ANY_NOTE, rig_beat_s(rig, beat) - 0.04, rig_beat_s(rig, beat) + 0.04);
  return notes->count == 1 ? notes->at[0] : (Note){0};
}

TEST(a_clip_plays_in_the_drummers_time_once_or_looped_in_whole_bars) {
  for (int loop = 0; loop <= 1; loop++) {
    Rig* rig = rig_counted("backing", 84, 2);
    rig_set(rig, "loop", loop);
    host_set_text(rig->host, TEXT_CLIP, write_clip(60));
    drummer_ramp(&rig->drummer, &ROCK, 6, 94);
    rig_play(rig);
    for (int beat = 0; beat < 32; beat++) {
      const bool sounds = beat % 8 < 6 && (loop || beat < 8);
      CHECK_EQUAL(note_on_beat(rig, beat).note, sounds ? 60 + beat % 8 : 0);
      CHECK_EQUAL(note_on_beat(rig, beat).channel, sounds ? 5 + beat % 2 : 0);
    }
    CHECK_EQUAL(rig_count(rig, 0xC4), 1);
    rig_press(rig, "stop");
    CHECK_EQUAL(rig_count(rig, 0xB4), loop ? 8 : 2);  // each pedal down has its pedal up
    rig_free(rig);
  }
}

TEST(a_new_clip_takes_over_at_the_bar_line_and_a_bad_one_never_does) {
  Rig* rig = rig_counted("backing", 120, 6);
  host_set_text(rig->host, TEXT_CLIP, write_clip(60));
  rig_until(rig, rig_beat_s(rig, 1.5));
  host_send_text(rig->host, TEXT_CLIP, write_clip(80));
  rig_until(rig, rig_beat_s(rig, 9.5));
  CHECK_EQUAL(rig->host->errors, 0);
  host_send_text(rig->host, TEXT_CLIP, "Makefile");
  rig_play(rig);
  CHECK_EQUAL(rig->host->errors, 1);
  CHECK(note_on_beat(rig, 3).note == 63 && note_on_beat(rig, 4).note == 80 &&
        note_on_beat(rig, 20).note == 80);
  rig_free(rig);
}

TEST(a_clip_moves_with_the_bar_line) {
  for (int beat = 9; beat <= 11; beat += 2) {
    Rig* rig = rig_counted("backing", 120, 8);
    host_set_text(rig->host, TEXT_CLIP, write_clip(60));
    rig_until(rig, rig_beat_s(rig, beat + 0.1));
    rig_press(rig, "beat_one");
    rig_play(rig);
    const int note = beat == 9 ? 60 : 64;  // it is taken for the nearer downbeat
    CHECK_EQUAL(note_on_beat(rig, beat + 8).note, note);
    CHECK_EQUAL(note_on_beat(rig, beat + 9).note, note + 1);
    rig_free(rig);
  }
}

TEST(the_preset_sounds_at_once_and_every_shipped_clip_loads) {
  const char* const names[] = {NULL, "rock", "funk", "blues", "waltz"};
  for (int i = 0; i < COUNT_OF(names); i++) {
    Rig* rig = rig_counted("backing", 120, 4);
    char* path = names[i] ? bundle_clip(rig_bundle(), names[i]) : NULL;
    if (names[i]) host_set_text(rig->host, TEXT_CLIP, path ? path : "missing");
    rig_play(rig);
    const Notes* notes = rig_notes(rig, ANY_NOTE, 0, INFINITY);
    CHECK(notes->count > 20 && !rig->host->errors);
    CHECK_NEAR(notes->at[0].time_s, rig_beat_s(rig, 0), 0.03);
    lilv_free(path);
    rig_free(rig);
  }
}

TEST(a_stop_centres_the_bend_and_lifts_both_pedals) {
  Sequence score = {0};
  score_send(&score, 0.5, (Message){0xE1, 0, 100});
  score_send(&score, 0.5, (Message){0xB1, CC_SUSTAIN, 127});
  score_send(&score, 0.5, (Message){0xB1, CC_SOSTENUTO, 127});
  score_note(&score, 0, 4, 2, 40);
  Rig* rig = rig_scored(&score, 120, 2);
  for (int stopped = 0; stopped <= 1; stopped++) {
    if (!stopped) rig_until(rig, rig_beat_s(rig, 2));
    if (stopped) rig_press(rig, "stop");
    CHECK_EQUAL(rig_last(rig, 0xE1, 0, INFINITY).data2, stopped ? 64 : 100);
    CHECK_EQUAL(rig_last(rig, 0xB1, CC_SUSTAIN, INFINITY).data2, stopped ? 0 : 127);
    CHECK_EQUAL(rig_last(rig, 0xB1, CC_SOSTENUTO, INFINITY).data2, stopped ? 0 : 127);
  }
  rig_free(rig);
}

TEST(sysex_goes_out_on_the_first_pass_only_and_a_clips_own_clock_never) {
  Sequence score = {0};
  score_note(&score, 0, 1, 2, 40);
  sequence_add(&score, 1, 2, (const uint8_t[]){MIDI_SYSEX, 0x7D, 1, MIDI_SYSEX_END}, 4);
  sequence_add(&score, 1, 2, &(uint8_t){MIDI_CLOCK}, 1);
  Rig* rig = rig_scored(&score, 120, 4);
  rig_play(rig);
  CHECK(rig_count(rig, 0x91) == 4 && rig_count(rig, MIDI_SYSEX) == 1 &&
        !rig_count(rig, MIDI_CLOCK));
  rig_free(rig);
}

TEST(a_clip_in_six_eight_has_a_dotted_quarter_to_the_beat_in_compound_time) {
  static const Rhythm JIG = {2, {{HAT, "xxxxxx"}, {SNARE, "...X.."}, {KICK, "X....."}}};
  Sequence score = {0};
  score_meter(&score, 0, 6, 8);
  for (int beat = 0; beat < 4; beat++) score_note(&score, 1.5 * beat, 1, 2, 40 + beat);
  Rig* rig = rig_scored(&score, 100, 0);
  rig_set(rig, "beats_per_bar", 2);
  rig_set(rig, "compound", 1);
  drummer_play(&rig->drummer, &JIG, 6);
  rig_play(rig);
  for (int beat = 0; beat < 11; beat++) CHECK_EQUAL(note_on_beat(rig, beat).note, 40 + beat % 4);
  rig_free(rig);
}

TEST(going_forward_it_leaves_out_the_notes_on_the_way_but_not_the_controllers) {
  Sequence score = {0};
  for (int beat = 0; beat < 16; beat++) score_note(&score, beat + 0.5, 0.2, 2, 40 + beat);
  score_send(&score, 7.5, (Message){0xB1, 7, 55});
  Rig* rig = rig_scored(&score, 120, 4);
  rig_until(rig, rig_beat_s(rig, 6.02));
  rig_press(rig, "beat_one");
  rig_until(rig, rig_beat_s(rig, 6.9));
  const Notes* notes = rig_notes(rig, ANY_NOTE, rig_beat_s(rig, 6), INFINITY);
  CHECK(notes->count == 1 && notes->at[0].note == 48);
  CHECK_EQUAL(rig_last(rig, 0xB1, 7, INFINITY).data2, 55);
  rig_free(rig);
}

TEST(a_clip_with_no_notes_or_with_a_flood_of_events_is_refused) {
  for (int flood = 0; flood <= 1; flood++) {
    Sequence score = {0};
    if (flood) score_note(&score, 0, 1, 2, 40);
    for (int i = 0; i < (flood ? 5000 : 5); i++) score_send(&score, 1, (Message){0xB1, 1, 0});
    Rig* rig = rig_scored(&score, 120, 1);
    CHECK_EQUAL(rig->host->errors, 1);
    rig_free(rig);
  }
}

TEST(a_release_just_past_the_bar_line_adds_no_bar_to_the_loop) {
  Sequence score = {0};
  score_note(&score, 0, 4.1, 2, 40);
  Rig* rig = rig_scored(&score, 120, 4);
  rig_play(rig);
  CHECK_EQUAL(rig_count(rig, 0x91), 4);
  rig_free(rig);
}

TEST(joining_just_after_a_beat_it_still_plays_that_beat) {
  Sequence score = {0};
  for (int beat = 0; beat < 16; beat++) score_note(&score, beat, 0.3, 10, 40 + beat);
  Rig* rig = rig_scored(&score, 120, 4);
  rig_until(rig, rig_beat_s(rig, 6.05));
  rig_press(rig, "beat_one");
  rig_until(rig, rig_beat_s(rig, 6.3));
  CHECK_EQUAL(rig_notes(rig, 48, 0, INFINITY)->count, 1);
  rig_free(rig);
}
