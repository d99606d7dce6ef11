// The shadow: the hits expected from the drummer, on the drummer's own notes. Real-time safe.
#pragma once

#include "play/hit_scheduler.h"
#include "play/midi_out.h"
#include "play/notes.h"

static inline void shadow_play(MidiOut* out, const NoteSettings* notes, Expected hit,
                               double now_s) {
  midi_out_play(out, notes->channel - 1, hit.note, hit.velocity, note_ends_s(notes, now_s));
}
