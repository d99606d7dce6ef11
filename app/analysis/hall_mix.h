// Listens to all that the audience would hear of a song's files, a piece at a time.
#pragma once

#include "app/analysis/song_files.h"
#include "app/analysis/spectrogram.h"
#include "app/content/envelope.h"

/// Starts zeroed. The envelope is to be freed.
typedef struct {
  Envelope envelope;
  double length_s;  ///< of the longest file
  double lufs;      ///< by EBU R 128; minus infinity for silence
} HallMix;

/// What is played live is left out of the loudness. It is in the envelope and the spectrogram,
/// since it helps to find the beats. With no spectrogram, the envelope is left silent.
bool hall_mix_measure(const SongFiles* files, StemKinds live, Spectrogram* spectrogram,
                      HallMix* mix, Error* error);
