// One integrator (φ, w) that knows its own uncertainty. Real-time safe.
//
// The paper corrects w by α(1 − φ)/φ at each event. Here an event may belong at any position p,
// and the gains on p − φ come from a Kalman filter: they start near 1/i and settle to a constant.
#pragma once

#include "track/grid.h"

/// How fast uncertainty grows, as variances a second.
typedef struct {
  float phase_s2, tempo, trend;
} Wander;

typedef struct {
  Ramp ramp;
  float trend;                   ///< dw/dt: the drummer is speeding up or slowing down
  float tempo_age_s;             ///< since w was guessed or jumped
  float steady_w;                ///< w without its pushes and drags
  float slop;                    ///< this drummer's variance, against the usual
  float lean;                    ///< recent errors, in beats: 0 unless they share a sign
  float pp, pw, pt, ww, wt, tt;  ///< covariances of φ, w and the trend
} TempoFilter;

Wander wander_for(float tightness);

/// `spread` is the relative doubt about w.
TempoFilter timing_make(Ramp ramp, float spread);

/// Multiplies w from its last stroke on, with a relative doubt of `spread`.
void timing_jump(TempoFilter* timing, double ratio, float spread);

/// Starts again from `ramp`, still knowing how exact this drummer is.
void timing_restart(TempoFilter* timing, Ramp ramp, float spread);

/// Ends any push or drag, and draws w back toward the steady tempo.
void timing_coast(TempoFilter* timing);

/// The same at once: as if it had gone on at the steady tempo from its last stroke.
void timing_settle(TempoFilter* timing);

/// How many beats off a drummer who keeps time may be, after so many of silence.
double silence_drift(double beats);

/// Equation 16 in the mean: φ drifts, and its variance diffuses.
void timing_advance(TempoFilter* timing, double time_s, Wander wander);

/// The variance, in beats², of where a stroke falls. `sloppiness` is 1 for an accent on the beat.
float timing_variance(const TempoFilter* timing, float sloppiness);

/// The density, a second, of a stroke that misses its place by `error` beats.
float timing_density(const TempoFilter* timing, float sloppiness, float error);

/// Equations 5 and 10, for `error` = p − φ.
void timing_correct(TempoFilter* timing, float sloppiness, float error);

/// The ramp that such a correction would leave.
Ramp timing_corrected(const TempoFilter* timing, float sloppiness, float error);
