// The learning rule of Rivest and Bengio, one function an equation. A weight w is a rate in Hz.
#pragma once

typedef enum { MEAN_HARMONIC, MEAN_ARITHMETIC } Mean;

/// Equation 5: the change to w when the event comes while φ is still below its bound.
double early_correction(double w, double phi);

/// Equations 7 and 8: w after it has decayed for `late_s` more seconds at the bound.
double late_decay(double w, double late_s);

/// Equation 10 (which gives 14) or 15: w after a share α of the correction Δw.
double learned_weight(double w, double delta_w, double alpha, Mean mean);

/// Lemma 1: α = 1/i, for the i-th interval.
double falling_alpha(unsigned i);
