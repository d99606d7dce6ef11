// The line that is being sung and the one after it, wherever the song is going.
#pragma once

#include "app/lyrics/lyrics.h"
#include "session/section_row.h"

/// Either may be NULL.
typedef struct {
  const LyricLine *line, *next;
} PresentLines;

/// The lyrics must be timed. A line is shown a little before it is sung.
PresentLines present_lines(const Lyrics* lyrics, const SectionRow* row);
