// One layer of a small neural network. Real-time safe.
#pragma once

#include "base/vector.h"

enum { WIDEST_LAYER = 64 };

/// Adds `input` times one row of weights to the `n` outputs.
static inline void layer_add(float* restrict outputs, const float* restrict row, float input,
                             int n) {
  int i = 0;
#pragma GCC unroll 16
  for (; i + LANES <= n; i += LANES) {
    vector_store(outputs + i, vector_load(outputs + i) + input * vector_load(row + i));
  }
  for (; i < n; i++) outputs[i] += input * row[i];
}

/// Lists the inputs that a rectifier lets through, without a branch that no processor could
/// predict. Returns how many.
static inline int layer_rectify(const float* restrict inputs, int n, uint8_t* restrict positive) {
  int count = 0;
#pragma GCC unroll 8
  for (int i = 0; i < n; i++) {
    positive[count] = (uint8_t)i;
    count += inputs[i] > 0;
  }
  return count;
}

/// Adds the listed inputs times their rows.
static inline void layer_gather(float* restrict outputs, int n_outputs, const float* restrict rows,
                                const float* restrict inputs, const uint8_t* listed, int count) {
  for (int i = 0; i < count; i++) {
    layer_add(outputs, rows + (long)listed[i] * n_outputs, inputs[listed[i]], n_outputs);
  }
}

/// A rectifier and a matrix in one.
static inline void layer_apply(float* restrict outputs, int n_outputs, const float* restrict rows,
                               const float* restrict inputs, int n_inputs) {
  uint8_t positive[WIDEST_LAYER];
  layer_gather(outputs, n_outputs, rows, inputs, positive,
               layer_rectify(inputs, n_inputs, positive));
}
