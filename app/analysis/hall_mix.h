// Listens to all that the audience would hear of a song's files, a piece at a time.
#pragma once

#include "app/analysis/envelope.h"
#include "app/analysis/song_files.h"
#include "app/analysis/spectrogram.h"

/// Starts zeroed. The envelope is to be freed.
typedef struct {
  Envelope envelope;
  double length_s;  ///< of the longest file
  double lufs;      ///< by EBU R 128; minus infinity for silence
} HallMix;

/// Also feeds the mix to a spectrogram, unless that is NULL.
bool hall_mix_measure(const SongFiles* files, Spectrogram* spectrogram, HallMix* mix, Error* error);
