// A song's words and chords.
#pragma once

#include <stdbool.h>

#include "base/error.h"
#include "form/form.h"

enum { MOST_LYRIC_LINES = 2000, LYRIC_SIZE = 1024, LARGEST_LYRICS_BYTES = 256 << 10 };

/// In a line's text, each chord stands between these, before the word that it is played on.
#define CHORD_OPENS '\001'
#define CHORD_CLOSES '\002'

typedef struct {
  double time_s;  ///< of the recording; NaN if it has none
  int paragraph;
  char label[NAME_SIZE];  ///< of that, such as "Verse 2"; or empty
  char text[LYRIC_SIZE];  ///< an empty one ends the line before it
} LyricLine;

/// Starts zeroed.
typedef struct {
  LyricLine* lines;
  int count;
  bool is_timed;  ///< all its lines are, and they are in order
  int semitones;  ///< by which the file itself says that its chords are to be moved
} Lyrics;

bool lyrics_add(Lyrics* lyrics, const LyricLine* line, Error* error);
void lyrics_free(Lyrics* lyrics);

/// A line's words alone, with single spaces; or with its chords in brackets, as ChordPro has them.
void lyric_words(const char* text, char words[LYRIC_SIZE]);
void lyric_with_chords(const char* text, char written[LYRIC_SIZE]);
