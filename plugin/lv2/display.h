// What the plugin tells its window. Both are built together, so it travels as a plain struct.
#pragma once

#include "engine/settings.h"
#include "listen/pads.h"

/// The window must ask again within WATCH_S, so that one that crashed costs nothing for long.
enum { DISPLAYS_A_SECOND = 30, WATCH_S = 3, MOST_MARKS = 24 };

typedef struct {
  double time_s;  ///< when it is heard
  uint8_t velocity;
  bool predicted;  ///< ours, not the drummer's
} Mark;

typedef struct {
  double time_s;
  Status status;
  bool hold;
  uint8_t learning;     ///< a Role
  uint8_t osc_problem;  ///< an OscProblem
  uint8_t mark_count;
  Mark marks[MOST_MARKS];                     ///< since the last display
  uint8_t groove[MOST_BEATS * SLOTS][DRUMS];  ///< 0 to 127: how often and how hard
  PadMap pads;
} Readout;
