// Reads straight on through one bus of a recording, and crossfades when it is sent elsewhere.
// Real-time safe.
#pragma once

#include "setlist/recording.h"

typedef struct {
  const Recording* recording;  ///< NULL for silence
  int64_t frame;               ///< the next
} ReadPosition;

/// Starts zeroed, but for its bus.
typedef struct {
  Bus bus;
  ReadPosition now, old;
  float old_share;  ///< falls to 0,
  float step;       ///< by this much a frame
} Splicer;

/// Fades over to another place. Returns false if the last fade is not over, and hurries that.
bool splicer_cut(Splicer* splicer, ReadPosition to, int fade_frames);

void splicer_read(Splicer* splicer, float* left, float* right, int frames);

static inline bool splicer_is_silent(const Splicer* splicer) {
  return !splicer->now.recording && !splicer->old.recording;
}
