// Moves a song to another key. Not for the audio thread.
#pragma once

#include <math.h>

#include "midi/sequence.h"

#define SEMITONES_AN_OCTAVE 12

/// Of the new frequencies to the old.
static inline double transpose_ratio(int semitones) {
  return pow(2, (double)semitones / SEMITONES_AN_OCTAVE);
}

/// Leaves alone the channels that `drums` has a bit for. A note that would leave the keyboard goes
/// an octave the other way.
void transpose_notes(Sequence* file, int semitones, unsigned drums);
