// Reads ChordPro, and plain text, which may have its chords on lines of their own.
#pragma once

#include "app/lyrics/lyrics.h"

/// Starts zeroed, but for its lyrics.
typedef struct {
  Lyrics* lyrics;
  int paragraph;
  char label[NAME_SIZE];
  bool has_lines;         ///< in this paragraph
  bool is_enclosed;       ///< it lasts until an end_of, through any empty line
  bool is_skipped;        ///< as tablature is
  const char* chord_row;  ///< that waits for its words; or NULL
} ChordProReader;

/// Each line must last until the next call.
bool chordpro_read_line(ChordProReader* reader, char* typed, Error* error);
bool chordpro_finish(ChordProReader* reader, Error* error);

/// Whether a paragraph with one label is sung in a section with another name. With no label, it is
/// a verse.
bool labels_agree(const char* label, const char* name);
