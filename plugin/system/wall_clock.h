// Tells the time of day at which a frame is due, from when the host calls. Real-time safe.
#pragma once

#include <stdint.h>

typedef struct {
  double origin_s;  ///< the time of frame 0
  double called_s;  ///< when the last block began,
  double length_s;  ///< and how long it was
  int late_blocks;  ///< in a row
} WallClock;

/// Seconds on the monotonic clock. Linux answers this without a system call.
double wall_now_s(void);

/// To be called as each block begins, with its start and length in seconds of audio.
void wall_clock_sync(WallClock* clock, double now_s, double start_s, double length_s);
