// What each moment of a song sounds like, as far as that tells its sections apart.
#pragma once

#include "app/analysis/spectrogram.h"
#include "midi/sequence.h"

/// The columns of a row: the notes of the bass and those above it, in any octave; and the power in
/// each part of the spectrum.
enum { TONE_BASS = 0, TONE_TREBLE = SEMITONES, TONE_LEVELS = 2 * SEMITONES, LEVEL_BANDS = 12 };
enum { TONE_WIDTH = TONE_LEVELS + LEVEL_BANDS };

// Each returns false if memory runs out. The frames are to be freed.

bool tones_of_sound(const Spectra* spectra, Frames* tones);

/// Of a MIDI file's notes, whose channels stand for the parts of the spectrum. `unpitched` has a
/// bit for each that has drums.
bool tones_of_notes(const Sequence* notes, unsigned unpitched, Frames* tones);
