// Reads straight on through a recording, and crossfades when it is sent elsewhere. Real-time safe.
#pragma once

#include "clip/recording.h"

typedef struct {
  const Recording* recording;  ///< NULL for silence
  int64_t frame;               ///< the next
  float gain;                  ///< for all but the ears
} ReadPosition;

/// Starts zeroed.
typedef struct {
  ReadPosition now, old;
  float old_share;  ///< falls to 0,
  float step;       ///< by this much a frame
} Splicer;

/// Fades over to another place. If the last fade is not over, it only hurries that.
void splicer_cut(Splicer* splicer, ReadPosition to, int fade_frames);

/// Writes the coming frames of one side of a bus, over zeros. Returns false if they are silent.
bool splicer_read(const Splicer* splicer, Bus bus, int side, float* samples, int frames);

/// Moves on by so many frames, or back. A fade that is over stays so.
void splicer_pass(Splicer* splicer, int frames);
