// A sound file in the place of the microphone, read a block at a time.
#pragma once

#include "host-test/host.h"

typedef struct {
  const char* path;
  void* file;  ///< libsndfile's; NULL if none is open
  int channels;
  double rate_hz, length_s;
  int64_t frames_left;
} MicFile;

/// Returns NULL, or why the file cannot be read as sound.
const char* mic_file_open(MicFile* mic, const char* path);
void mic_file_close(MicFile* mic);

/// Mixes the next frames to mono, with silence after the end. Complains if the file is damaged.
bool mic_file_read(MicFile* mic, float* samples, uint32_t frames);
