#include "bar_clip.h"

enum { BAR_CLIP_BARS = 64 };
static const double WINDOW_S = 0.06;

Rig* rig_with_bar_clip(double bpm) {
  static const char* path;
  if (!path) {
    Drummer clip = drummer_make(120, 0);
    for (int bar = 0; bar < BAR_CLIP_BARS; bar++) {
      drummer_send(&clip, 2 * bar, message_make(MIDI_NOTE_ON, 1, BAR_CLIP_KEY + bar, 90));
      drummer_send(&clip, 2 * bar + 1.8, message_make(MIDI_NOTE_OFF, 1, BAR_CLIP_KEY + bar, 0));
    }
    path = scratch_path(scratch_folder(), "bars.mid");
    write_midi_file(path, drummer_finish(&clip));
    sequence_free(&clip.midi);
  }
  Rig* rig = rig_new("backing", bpm);
  host_set_text(rig->host, TEXT_CLIP, path);
  rig_set(rig, "loop", LOOP_ON);
  return rig;
}

void rig_top(Rig* rig) { rig->drummer.beat_count = 0; }

int rig_wrong_bars(const Rig* rig, int first) {
  int wrong = 0;
  int bar = 0;
  for (int beat = 0; beat < rig->drummer.beat_count; beat++) {
    if (!rig->drummer.beats[beat].downbeat || ++bar < first) continue;
    const double time_s = rig->drummer.beats[beat].time_s;
    const Notes* notes = rig_notes(rig, ANY_NOTE, time_s - WINDOW_S, time_s + WINDOW_S);
    wrong += notes->count != 1 || notes->at[0].note != BAR_CLIP_KEY + bar - 1;
  }
  return bar < first ? 1 : wrong;
}

void expect_in_place(Rig* rig, int first) {
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_bars(rig, first), 0);
  rig_free(rig);
}
