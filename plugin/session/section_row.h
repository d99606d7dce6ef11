// The whole song as a row of sections, and the place in it, for a screen. Real-time safe.
#pragma once

#include "engine/beat_parts.h"

enum { ROW_NAMES_SIZE = 2048 };

/// Its times are the recording's, as timecode has them.
typedef struct {
  int bars;  ///< 0 if it has no end
  float from_s, to_s;
} RowSection;

/// A song with no sections has one with no name, and no song has none.
typedef struct {
  int count;
  RowSection at[MOST_SECTIONS];
  char names[ROW_NAMES_SIZE];  ///< one after another. Those that do not fit are empty
  int present, coming;         ///< the second is -1 if the song ends
  bool came_in_turn;  ///< the present one was reached from what the recording has before it
  float place_s;      ///< between songs, where it will start
  float leaves_s;     ///< where it goes on to the coming section
  float beat_s;       ///< of the recording there
  int semitones;
} SectionRow;

void section_row_take(const BeatMode* mode, double now_s, SectionRow* row);
