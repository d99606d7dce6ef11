#include "../support/rig.h"

// Six beats long, so it loops in two bars: one note a beat from `note` up, and a held pedal.
static const char* write_clip(int note) {
  Drummer clip = drummer_make(120, 0);
  drummer_send(&clip, 0, (Message){0xC4, 20, 0});
  drummer_send(&clip, 0, (Message){0xB4, CC_SUSTAIN, 127});
  for (int beat = 0; beat < 6; beat++) {
    drummer_send(&clip, beat / 2.0, message_make(MIDI_NOTE_ON, 4 + beat % 2, note + beat, 90));
    drummer_send(&clip, beat / 2.0 + 0.49,
                 message_make(MIDI_NOTE_OFF, 4 + beat % 2, note + beat, 0));
  }
  const char* path = scratch_path(scratch_folder(), "clip.mid");
  write_midi_file(path, drummer_finish(&clip));
  sequence_free(&clip.midi);
  return path;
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
    CHECK_EQUAL(rig_count(rig, 0xC4), loop ? 4 : 1);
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
    CHECK_EQUAL(note_on_beat(rig, beat + 8).note % 4, 0);
    CHECK_BETWEEN(note_on_beat(rig, beat + 9).note, 61, 65);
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
