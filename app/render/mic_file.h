// A sound file in the place of the microphone, read a block at a time.
#pragma once

#include "decode/audio_reader.h"

typedef struct {
  const char* path;
  AudioReader* file;  ///< NULL if none is open
  double rate_hz, length_s;
} MicFile;

bool mic_file_open(MicFile* mic, const char* path, Error* error);
void mic_file_close(MicFile* mic);

/// Mixes the next frames to mono, with silence after the end. Fails if the file is damaged.
bool mic_file_read(MicFile* mic, float* samples, uint32_t frames, Error* error);
