// A song's audio in memory: all its files, mixed into buses. Only Stage can make one.
#pragma once

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

#include "clip/markers.h"
#include "setlist/routing.h"

/// Samples have 16 bits, and a scale for each span of so many frames, so that no mix can clip.
enum { SPAN_FRAMES = 1024 };

typedef struct {
  int channels;      ///< 1 or 2; or 0 if nothing is sent to this bus
  int16_t* samples;  ///< interleaved
  float* scales;     ///< 0 for a span that is silent, whose samples take no memory
} Mix;

/// It can be played while the rest is being decoded.
typedef struct Recording {
  Mix buses[BUSES];
  unsigned timecode_buses;  ///< a bit for each that has some
  double rate_hz;  ///< the host's, or for a transposed song, the one that gives its pitch there
  int64_t frames;
  _Atomic int64_t decoded;     ///< how many of them are there so far
  _Atomic int64_t silent_end;  ///< how many of the last are silent; 0 until it is whole
  float bpm;                   ///< by the first file's tag or name, or 0
  Markers markers;             ///< the first file's
  atomic_int owners;
  const struct Decoder* decoder;
} Recording;

/// None of these is for the audio thread.
typedef struct Decoder {
  /// One with no files yet. Returns NULL if memory runs out.
  Recording* (*create)(double rate_hz);
  /// Checks a file, and decodes none of it. All must be added before any is decoded.
  bool (*add)(Recording* recording, const char* path, Routing routing, Error* error);
  /// Once all are added: gives it back, or in its place a whole one that has the same sound. Of
  /// one that differs only in levels, it will decode just the files whose level has changed.
  Recording* (*reuse)(Recording* recording);
  /// Decodes some more. The rest of a file that fails is silent.
  bool (*decode)(Recording* recording, Error* error);
  void (*free)(Recording* recording);
} Decoder;

/// A bit for each bus that has something on it. `recording` may be NULL.
static inline unsigned recording_buses(const Recording* recording) {
  unsigned buses = 0;
  for (Bus bus = 0; recording && bus < BUSES; bus++) {
    buses |= recording->buses[bus].channels ? 1U << bus : 0;
  }
  return buses;
}

/// Whether one may take over from the other in mid-song, as another mix of the same files. Either
/// may be NULL.
static inline bool recordings_line_up(const Recording* a, const Recording* b) {
  return a && b && a->frames == b->frames && a->rate_hz == b->rate_hz;
}

/// NULL is.
static inline bool recording_is_whole(const Recording* recording) {
  return !recording || atomic_load(&recording->decoded) == recording->frames;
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
