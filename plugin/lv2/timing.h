// What the program knows about time, and no LV2 message can say. It comes first in every block.
// Both are built together, so it travels as a plain struct.
#pragma once

#include "engine/settings.h"

typedef struct {
  uint32_t lost_frames;  ///< since the last block
  Latency latency;
} HostTiming;
