// How alike each two bars of a song are.
#pragma once

#include "app/sections/tones.h"

/// Its arrays are to be freed.
typedef struct {
  int count;
  float* harmony;   ///< a row for each bar: from 0 for none or by chance, to 1 for the same chords
  float* timbre;    ///< the same for its sound
  float* level_db;  ///< of each bar, against the song's usual
} BarLikeness;

/// `lines_s` has the time of each bar line, and of one more. Returns false if memory runs out.
bool bar_likeness_find(const Frames* tones, const double* lines_s, int count,
                       BarLikeness* likeness);
void bar_likeness_free(BarLikeness* likeness);

/// Both together. A bar that the song does not have is like no other.
float bars_alike(const BarLikeness* likeness, int a, int b);
