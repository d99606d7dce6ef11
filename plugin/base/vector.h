// Four numbers at a time, in the vector types of GCC and Clang: SSE or AVX on a PC, and NEON on
// ARM. Arithmetic and comparisons are written as for one. Real-time safe.
#pragma once

#include <stdint.h>
#include <string.h>

enum { LANES = 4 };

typedef float Vector __attribute__((vector_size(LANES * sizeof(float))));

/// Also what a comparison gives: -1 where it holds, and 0 where it does not.
typedef int32_t IntVector __attribute__((vector_size(LANES * sizeof(int32_t))));

static inline Vector vector_all(float x) { return (Vector){x, x, x, x}; }

static inline Vector vector_load(const float* from) {
  Vector vector;
  memcpy(&vector, from, sizeof vector);
  return vector;
}

static inline void vector_store(float* to, Vector vector) { memcpy(to, &vector, sizeof vector); }

static inline Vector vector_if(IntVector holds, Vector then, Vector otherwise) {
  return (Vector)((holds & (IntVector)then) | (~holds & (IntVector)otherwise));
}

static inline Vector vector_abs(Vector x) { return (Vector)((IntVector)x & INT32_MAX); }
static inline Vector vector_min(Vector a, Vector b) { return vector_if(a < b, a, b); }
static inline Vector vector_max(Vector a, Vector b) { return vector_if(a > b, a, b); }

/// How far each is from the nearest multiple of `period`.
static inline Vector vector_apart(Vector x, float period) {
  const Vector size = vector_abs(x);
  const IntVector periods = __builtin_convertvector(size * (1 / period) + 0.5F, IntVector);
  return vector_abs(size - period * __builtin_convertvector(periods, Vector));
}

/// In how many lanes comparisons have held, given their sum.
static inline int vector_count(IntVector sum) { return -(sum[0] + sum[1] + sum[2] + sum[3]); }
