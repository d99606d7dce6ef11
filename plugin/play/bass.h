// The bass: one note at a time, on each expected kick. Real-time safe.
#pragma once

#include "listen/chord.h"
#include "play/hit_scheduler.h"
#include "play/midi_out.h"
#include "play/notes.h"

typedef struct {
  int root;     ///< of the last note, so that a new chord begins on its root
  int passing;  ///< counts the notes that were not the root
} Bass;

/// Chooses the note for a kick at `bar_phase` (0 to 1): from the chord, or else `root`.
int bass_choose(Bass* bass, Chord chord, int root, double bar_phase);

void bass_play(MidiOut* out, const NoteSettings* notes, int note, Expected kick, double now_s);
