// Sound at any rate, to its power in the same bands at every hop. Only spectrum_new() and
// spectrum_free() allocate; the rest is real-time safe.
#pragma once

#include <stdint.h>

#define HOPS_A_SECOND 187.5

#define BANDS 40

typedef struct {
  float band[BANDS];  ///< mean squares, from 45 Hz to 16 kHz
  float power;        ///< their sum
  float peak;         ///< the largest sample of the hop
} Powers;

typedef struct Spectrum Spectrum;

/// Returns NULL if memory runs out.
Spectrum* spectrum_new(double rate_hz);
void spectrum_free(Spectrum* spectrum);

/// A hop's true length, which is a whole number of frames.
double spectrum_hop_s(const Spectrum* spectrum);

/// The frames that the present hop still lacks.
uint32_t spectrum_room(const Spectrum* spectrum);

/// Takes no more frames than there is room for. Any value is safe, and NULL is silence.
void spectrum_feed(Spectrum* spectrum, const float* samples, uint32_t frames);

/// Measures the four hops up to a full one, and begins the next.
void spectrum_take(Spectrum* spectrum, Powers* powers);
