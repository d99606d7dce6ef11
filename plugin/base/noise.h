// Seeded random numbers: the same seed gives the same sequence. Real-time safe.
#pragma once

#include <stdint.h>

typedef struct {
  uint64_t state;
} Noise;

Noise noise_seeded(uint64_t seed);

/// Uniform on (0, 1).
double noise_uniform(Noise* noise);

/// Normal, with mean 0 and variance 1.
double noise_normal(Noise* noise);
