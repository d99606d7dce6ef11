#include "base/noise.h"

#include <math.h>

// SplitMix64 (Steele, Lea and Flood, 2014): any seed is a good one.
static uint64_t next_bits(Noise* noise) {
  uint64_t bits = noise->state += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31);
}

Noise noise_seeded(uint64_t seed) { return (Noise){seed}; }

double noise_uniform(Noise* noise) { return ((double)(next_bits(noise) >> 12) + 0.5) * 0x1p-52; }

// Box and Muller's transform, which unlike rejection sampling takes bounded time.
double noise_normal(Noise* noise) {
  const double radius = sqrt(-2 * log(noise_uniform(noise)));
  return radius * cos(2 * M_PI * noise_uniform(noise));
}
