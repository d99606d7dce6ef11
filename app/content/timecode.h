// Tells linear timecode by its sound: a square wave that keeps changing between two periods, of
// which one is half the other.
#pragma once

#include <stdbool.h>

/// Starts zeroed, but for its rate.
typedef struct {
  int rate_hz;
  bool is_high, was_long;
  int run;  ///< frames since it last changed sign
  int runs, fitting, changes;
} TimecodeFinder;

/// Takes one in every `stride` samples.
void timecode_feed(TimecodeFinder* finder, const float* samples, int frames, int stride);

bool timecode_is_found(const TimecodeFinder* finder);
