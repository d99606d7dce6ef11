// Timecode as sound (LTC), by libltc, a byte at a time. A build without that library is silent. All
// but the first two calls is real-time safe.
#pragma once

#include <stdbool.h>
#include <stdint.h>

/// Starts zeroed.
typedef struct {
  struct LTCEncoder* encoder;
  double rate_hz;
  int hour;  ///< 0 while it is silent
  int fps;
  int64_t byte;            ///< the next, counted from the recording's start
  const uint8_t* samples;  ///< NULL for silence
  uint32_t ready;
} LinearTimecode;

/// It is to be freed whether or not memory runs out.
bool linear_timecode_init(LinearTimecode* code, double rate_hz);
void linear_timecode_free(LinearTimecode* code);

/// Makes more frames ready, once none are. The recording is at a time, and goes at a speed. With an
/// hour of 0 they are silent.
void linear_timecode_work(LinearTimecode* code, int fps, int hour, double time_s, double speed);

/// Takes frames that are ready. `output` may be NULL.
void linear_timecode_take(LinearTimecode* code, float* output, uint32_t frames);
