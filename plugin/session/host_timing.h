// What our own host knows about time, and other hosts cannot say. It travels as a plain struct,
// since both are built together.
#pragma once

#include "engine/settings.h"

typedef struct {
  uint32_t lost_frames;  ///< since the last block
  Latency latency;
} HostTiming;
