// What the name of a track says: its song, and which stem of it this is.
#pragma once

#include <stddef.h>

#include "app/analysis/song_files.h"

enum { TRACK_NAME_SIZE = 256 };

typedef struct {
  char song[TRACK_NAME_SIZE];  ///< its words, folded, each with a space after it
  char title[NAME_SIZE];  ///< the same, to be shown. Both are empty for a name like "02 Bass.wav"
  StemKind kind;
  bool is_vague;  ///< as a NamedKind may be
} TrackName;

/// Takes so many words off the end first, if they name no stem.
TrackName track_name_read(const char* path, int shared_words);

/// How many words two names both end with.
int track_names_shared_words(const char* a, const char* b);

/// Whether they differ only in that one ends with "L" or "left", and the other with "R" or "right".
bool track_names_are_sides(const char* left, const char* right);

/// Makes a title of the words that two names both begin with, or else end with. It may be empty.
void track_names_shared_title(const char* a, const char* b, char title[NAME_SIZE]);

/// Makes a title of the start of a name: no track number, tempo or underscores.
void track_title(const char* name, size_t size, char title[NAME_SIZE]);
