// A place in a recording, and how fast that is moving.
#pragma once

#include "show/recording.h"

typedef struct {
  const Recording* recording;  ///< NULL for silence
  double at_s;
  double speed;  ///< 1 at the recording's own tempo
} Playhead;
