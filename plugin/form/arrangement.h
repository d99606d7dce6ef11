// An arrangement plays a song's sections in another order. It is a form of its own, so repeats,
// jumps and the drum part work in it as in any other. Real-time safe.
#pragma once

#include "form/chart.h"

enum { LONGEST_ORDER = 64 };

typedef struct {
  int count;  ///< 0 for a song that is played as it is written
  SectionName at[LONGEST_ORDER];
} SectionOrder;

/// The chart is given `form`, which is written over. A section that is not there is left out, and
/// so is all that comes after one with no end. If that leaves nothing, it gives the written chart.
Chart arrangement_chart(const Chart* written, const SectionOrder* order, Form* form);
