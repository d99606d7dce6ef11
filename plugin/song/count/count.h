// A run of clicks on an even grid, perhaps with rests: a count-in, or taps. Real-time safe.
#pragma once

#include "track/grid.h"

/// A straight line through times that have known steps, by least squares.
typedef struct {
  double points, steps, steps2, times_s, times2_s,
      moment_s;  ///< sums, with times from the first click
} Line;

typedef struct {
  int clicks;
  int source;       ///< what made them
  int last_step;    ///< the first click is step 0
  int run_step;     ///< where the clicks since the last rest began
  double before_s;  ///< the silence before the first
  double first_s, last_s;
  Line line;
} Count;

void count_clear(Count* count);

/// Adds a click. One that is out of step starts a new run, from the click before it if it can.
void count_click(Count* count, double time_s, int source);

/// Lets something else that fell on a step steady the line.
void count_steady(Count* count, double time_s, int step);

/// How far the clicks lie from their line, as a root mean square.
double count_scatter_s(const Count* count);

/// Whether it began on two and four of a bar, and went on with every beat of the next.
static inline bool count_is_swung(const Count* count, int beats_per_bar) {
  return beats_per_bar == 4 && count->run_step == 2 && count->clicks == count->last_step;
}

/// The line through two clicks or more, with φ in steps.
Ramp count_ramp(const Count* count);
