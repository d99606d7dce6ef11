// The paper's bounded integrator (equations 2 and 16). Real-time safe.
//
// φ moves in straight steps. Without noise one step reaches the bound, so a crossing is solved
// exactly; with noise each step draws a new slope. The path depends on the seed and the events
// alone, never on how the caller slices time.
#pragma once

#include <stdbool.h>

#include "base/noise.h"

/// The paper's w(0) = ε: an interval of an hour, the longest that can be learned.
#define SLOWEST_HZ (1.0 / 3600)
/// An interval of 10 ms, the shortest that can be learned.
#define FASTEST_HZ 100.0

typedef struct {
  double phi;     ///< φ, from 0 to 1
  double w;       ///< the weight, in Hz
  double beta;    ///< β: the noise has variance c² = β²w a second
  bool x;         ///< the stimulus: φ holds while it is off
  bool overdue;   ///< φ has reached its bound since the last event
  double late_w;  ///< while overdue, w as equation 7 has decayed it
  double slope;   ///< dφ/dt in this step
  double step_s;  ///< the length of this step
  double left_s;  ///< what is left of it
  Noise noise;
} Integrator;

Integrator integrator_make(double w, double beta, uint64_t seed);

/// Lets time pass. The work grows with the number of steps that it spans.
void integrator_advance(Integrator* unit, double seconds);

/// Seconds until φ reaches `threshold`, or infinity if that is not within the present step.
double integrator_time_to(const Integrator* unit, double threshold);

/// Seconds until the present step ends, or infinity if φ is at rest.
double integrator_step_left_s(const Integrator* unit);

/// Equation 9: the whole correction Δw that an event now would call for.
double integrator_correction(const Integrator* unit);

/// The event Y: φ falls to 0, and the next interval is timed with the weight `w`.
void integrator_reset(Integrator* unit, double w);

/// Section 2.5: φ falls to 0 with no event, so the weight and the pending correction stay.
void integrator_generate(Integrator* unit);

/// Section 2.5: the estimates φ/w and (1 − φ)/w.
double integrator_elapsed_s(const Integrator* unit);
double integrator_remaining_s(const Integrator* unit);
