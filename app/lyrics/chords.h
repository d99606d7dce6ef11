// The names of chords, from A to G. With an H among them they are German, and B is then B flat.
#pragma once

#include <stddef.h>

#include "app/lyrics/lyrics.h"

enum { CHORD_SIZE = 32 };

/// Whether so many bytes are a chord, such as F#m7b5/A; or a mark among chords, such as N.C. or |.
bool is_chord(const char* text, size_t size);
bool is_chord_mark(const char* text, size_t size);

typedef struct {
  int semitones;
  bool is_german, has_flats;
} Transposition;

/// It spells the chords as the new key does, which it takes from the first.
Transposition transposition_of(const Lyrics* lyrics, int semitones);

/// Anything that is no chord stays as it is.
void chord_transpose(const char* chord, Transposition by, char moved[CHORD_SIZE]);
