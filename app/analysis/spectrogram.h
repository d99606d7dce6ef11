// Two spectrograms of one sound: a short window for attacks, and a long one for notes.
#pragma once

#include "app/analysis/frames.h"

enum { ATTACK_BANDS = 60, SEMITONES = 12, OCTAVES = 6, NOTE_BANDS = OCTAVES * SEMITONES };

/// Magnitudes. The notes are semitones, up from a bass guitar's lowest.
typedef struct {
  Frames attacks, notes;
} Spectra;

typedef struct Spectrogram Spectrogram;

/// Returns NULL if memory runs out, and the next two then return false.
Spectrogram* spectrogram_new(void);

/// Takes more of a mono sound, at ANALYSIS_RATE_HZ.
bool spectrogram_feed(Spectrogram* spectrogram, const float* samples, int count);

/// Ends the sound, and hands over its spectra, whose frames are to be freed.
bool spectrogram_finish(Spectrogram* spectrogram, Spectra* spectra);

void spectrogram_free(Spectrogram* spectrogram);
