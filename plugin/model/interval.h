// Interval mode's unit: the paper's integrator, with each onset as the event Y. Real-time safe.
#pragma once

#include "model/integrator.h"
#include "model/learning.h"

/// A unit answers twice an interval, since notes and OSC each have their own lead.
typedef enum { ANSWER_NOTE, ANSWER_OSC, ANSWERS } Answer;

typedef struct {
  float alpha, beta, theta;
  bool falling_alpha;  ///< α = 1/i
  Mean mean;
  bool forgiving;  ///< the three rules for musicians, in place of the paper's behaviour
  bool generate;   ///< go on under fixed weights when no onset comes
  bool freeze;
  double lead_s[ANSWERS];
} IntervalSettings;

typedef struct {
  Integrator integrator;
  double time_s;     ///< the moment that `integrator` describes
  unsigned learned;  ///< intervals so far
  int pauses;        ///< how many in a row were set aside as pauses
  double pause_w;    ///< the rate that the last of those implied
  double error_s;    ///< how late the last onset was
  bool crossed[ANSWERS];
  double answer_s[ANSWERS];  ///< when each is to be given, or infinity
  double due_s;              ///< the next moment at which interval_step() has work
} Interval;

/// Starts a unit at its first onset.
void interval_start(Interval* unit, const IntervalSettings* settings, uint64_t seed, bool gate,
                    double now_s);

void interval_onset(Interval* unit, const IntervalSettings* settings, double now_s);

/// Takes up a change of the settings or of the stimulus x.
void interval_configure(Interval* unit, const IntervalSettings* settings, bool gate, double now_s);

/// Does what is due at `due_s`. Returns the answer to give now, or ANSWERS for none.
Answer interval_step(Interval* unit, const IntervalSettings* settings);

/// The integrator as it is at a moment up to `due_s`.
Integrator interval_at(const Interval* unit, double now_s);
