// A run of evenly spaced clicks: a count-in, or taps. Real-time safe.
#pragma once

#include "track/grid.h"

typedef struct {
  int clicks;
  int source;       ///< what made them; a click from another source starts a new run
  double before_s;  ///< the silence before the first
  double first_s, last_s;
  double sum_s, moment_s;  ///< of times from the first, plain and weighted by the click's number
} Count;

void count_clear(Count* count);

/// Adds a click. One that is out of step starts a new run from the click before it.
void count_click(Count* count, double time_s, int source);

/// Notes something that is no click, which ends the run.
void count_interrupt(Count* count, double time_s);

/// The line that best fits two clicks or more, with φ = 0 at the first and 1 at the second.
Ramp count_ramp(const Count* count);
