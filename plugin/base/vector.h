// Four numbers at a time, in the vector types of GCC and Clang: SSE or AVX on a PC, and NEON on
// ARM. Arithmetic and comparisons are written as for one. Real-time safe.
#pragma once

#include <stdint.h>
#include <string.h>

enum { LANES = 4 };

typedef float Lanes __attribute__((vector_size(LANES * sizeof(float))));

/// Also what a comparison gives: -1 where it holds, and 0 where it does not.
typedef int32_t IntLanes __attribute__((vector_size(LANES * sizeof(int32_t))));

static inline Lanes lanes_all(float x) { return (Lanes){x, x, x, x}; }

static inline Lanes lanes_load(const float* from) {
  Lanes lanes;
  memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

static inline void lanes_store(float* to, Lanes lanes) { memcpy(to, &lanes, sizeof lanes); }

static inline Lanes lanes_if(IntLanes holds, Lanes then, Lanes otherwise) {
  return (Lanes)((holds & (IntLanes)then) | (~holds & (IntLanes)otherwise));
}

static inline Lanes lanes_abs(Lanes x) { return (Lanes)((IntLanes)x & INT32_MAX); }
static inline Lanes lanes_min(Lanes a, Lanes b) { return lanes_if(a < b, a, b); }
static inline Lanes lanes_max(Lanes a, Lanes b) { return lanes_if(a > b, a, b); }

/// How far each is from the nearest multiple of `period`.
static inline Lanes lanes_apart(Lanes x, float period) {
  const Lanes size = lanes_abs(x);
  const IntLanes periods = __builtin_convertvector(size * (1 / period) + 0.5F, IntLanes);
  return lanes_abs(size - period * __builtin_convertvector(periods, Lanes));
}

/// In how many lanes comparisons have held, given their sum.
static inline int lanes_count(IntLanes sum) { return -(sum[0] + sum[1] + sum[2] + sum[3]); }
