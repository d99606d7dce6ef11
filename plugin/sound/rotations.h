// By how much a phase vocoder rotates each bin of a spectrum. Real-time safe.
//
// A peak and the bins around it share one rotation (Laroche and Dolson's identity phase locking).
// That is a weighted mean of three. A steady partial must go on from the last hop, or a held note
// would waver. A sound that is changing must be rotated like the peaks beside it, or it would be
// smeared over the window. What an attack brings must not be rotated at all, to keep its shape.
#pragma once

#include <stdbool.h>

typedef struct {
  float re, im;
} Complex;

static inline Complex complex_times(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/// A window's spectrum against the last one's. Each has a sum over the channels for each bin.
typedef struct {
  int bins;
  int hop, step;  ///< by how many frames the output and the input have moved on
  const float *power, *last_power;
  const float* power_before;  ///< an attack that is still to be heard; or else the same as `power`
  const Complex* moved;       ///< the spectrum, times the conjugate of the last
} SpectrumChange;

typedef struct {
  int bin, last_bin;
  float height;
  float weight;  ///< of all that has a say in its rotation,
  Complex sum;   ///< and the weighted sum of that
  float link;    ///< how strongly it is tied to the peak above
  Complex rotation;
} Peak;

typedef struct {
  Complex* of;      ///< each bin
  float* wavering;  ///< by what share its power has lately changed from hop to hop
  Peak* peaks;      ///< room to work in: one for every two bins, and one more
} Rotations;

/// Turns the last window's into this one's.
void rotations_update(Rotations rotations, const SpectrumChange* change);
