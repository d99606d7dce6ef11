// A row of numbers for each 20 ms of a recording. Frame 0 is centred on its first sample.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define ANALYSIS_RATE_HZ 22050
#define FRAMES_A_SECOND 50

/// Starts zeroed, but for `width`.
typedef struct {
  int width, count, room;
  float* values;
} Frames;

/// Adds rows of zeros. Returns false if memory runs out.
bool frames_add(Frames* frames, int count);

/// Leaves it empty.
void frames_free(Frames* frames);

static inline float* frames_row(const Frames* frames, int frame) {
  return frames->values + (size_t)frame * (size_t)frames->width;
}
