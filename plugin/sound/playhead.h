// A place in a recording, and how fast that is moving.
#pragma once

#include "clip/recording.h"

typedef struct {
  const Recording* recording;  ///< NULL for silence
  double at_s;
  double speed;  ///< 1 at the recording's own tempo
  float gain;    ///< for all but the ears
} Playhead;

/// Where the playhead will be for the sound that goes out so long after the present frame.
typedef struct {
  Playhead (*at)(const void* context, double ahead_s);
  const void* context;
} LookAhead;
