// An audio file in memory, at the host's rate. Only Stage can make one.
#pragma once

#include <stdatomic.h>
#include <stdint.h>

#include "show/cause.h"

/// It can be played while the rest is being decoded.
typedef struct Recording {
  const int16_t* samples;  ///< interleaved
  int channels;            ///< 1 or 2
  double rate_hz;
  int64_t frames;
  _Atomic int64_t decoded;  ///< how many of them are there so far
  float bpm;                ///< by its tag or its name, or 0
  atomic_int owners;
  const struct Decoder* decoder;
} Recording;

/// None of these is for the audio thread.
typedef struct Decoder {
  /// Checks the file, and decodes none of it. Returns NULL on failure.
  Recording* (*open)(const char* path, double rate_hz, Cause* cause);
  /// Decodes some more. After a failure, the rest counts as decoded, and is silent.
  bool (*decode)(Recording* recording, Cause* cause);
  void (*free)(Recording* recording);
} Decoder;

static inline bool recording_is_whole(const Recording* recording) {
  return atomic_load(&recording->decoded) == recording->frames;
}

static inline Recording* recording_share(Recording* recording) {
  if (recording) atomic_fetch_add(&recording->owners, 1);
  return recording;
}

static inline void recording_release(Recording* recording) {
  if (recording && atomic_fetch_sub(&recording->owners, 1) == 1) {
    recording->decoder->free(recording);
  }
}
