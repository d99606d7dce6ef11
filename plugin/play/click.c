#include "play/click.h"

void click_play(MidiOut* out, const NoteSettings* notes, ClickKind kind, double now_s) {
  midi_out_play(out, notes->channel - 1, kind == CLICK_DOWNBEAT ? notes->note : notes->beat_note,
                kind == CLICK_BETWEEN ? (notes->velocity + 1) / 2 : notes->velocity,
                note_ends_s(notes, now_s));
}

static float swung_phase(int index, int parts, Swing swing) {
  if (parts % 3 == 0) return (float)index / (float)parts;
  if (2 * index == parts) return swing.eighth;
  return index == 1 ? swing.sixteenth * swing.eighth
                    : swing.eighth + swing.sixteenth * (1 - swing.eighth);
}

void click_plan(Click* click, double beat, int subdivision, bool compound, const Groove* groove) {
  click->count = 0;
  if (subdivision < 2) return;
  const int parts = !compound ? subdivision : subdivision == 4 ? 6 : 3;
  const Swing swing = groove_swing(groove);
  for (int index = parts - 1; index > 0; index--) {
    click->positions[click->count++] = beat + swung_phase(index, parts, swing);
  }
}

void click_move(Click* click, int64_t beats) {
  for (int i = 0; i < click->count; i++) click->positions[i] += (double)beats;
}

double click_heard_s(const Click* click, const Pulse* pulse) {
  return click->count ? pulse_time_of(pulse, click->positions[click->count - 1]) : INFINITY;
}
