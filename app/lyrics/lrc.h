// Reads an .lrc file: lines with the times at which they are sung, such as "[01:02.50]Words".
#pragma once

#include "app/lyrics/lyrics.h"

/// Whether a line begins with such a time.
bool lrc_has_time(const char* typed);

/// Starts zeroed, but for its lyrics.
typedef struct {
  Lyrics* lyrics;
  double offset_s;    ///< by which all are to come earlier
  int first_of_last;  ///< the first of the lines that the last timed one made
} LrcReader;

bool lrc_read_line(LrcReader* reader, char* typed, Error* error);

/// Puts the lines in order, and joins those that have one time.
bool lrc_finish(const LrcReader* reader, Error* error);
