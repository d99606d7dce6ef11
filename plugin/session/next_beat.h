// The song's next beat, for a program that leads others to it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

/// All is zero if no song plays.
typedef struct {
  bool running;
  uint32_t starts;  ///< tells one song from the next
  double ahead_s;   ///< from the end of the block to the sound of that beat, if nothing changes
  double position, in_bar, bar_beats;
  double bar_line;  ///< in beats that have really passed, which no renumbering changes
  double bpm;
} NextBeat;
