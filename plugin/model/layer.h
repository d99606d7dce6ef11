// One layer of a small neural network. Real-time safe.
#pragma once

/// Adds `input` times one row of weights to the `n` outputs.
static inline void layer_add(float* restrict outputs, const float* restrict row, float input,
                             int n) {
  int i = 0;
#pragma GCC unroll 16
  for (; i + 4 <= n; i += 4) {  // four at a time, which compilers turn into one instruction
    for (int lane = i; lane < i + 4; lane++) outputs[lane] += input * row[lane];
  }
  for (; i < n; i++) outputs[i] += input * row[i];
}

enum { WIDEST_LAYER = 64 };

/// Adds the positive part of each input times its row: a rectifier and a matrix in one.
static inline void layer_apply(float* restrict outputs, int n_outputs, const float* restrict rows,
                               const float* restrict inputs, int n_inputs) {
  // Listing the positive inputs first saves a branch that no processor could predict.
  long positive[WIDEST_LAYER];
  int count = 0;
  for (int i = 0; i < n_inputs; i++) {
    positive[count] = i;
    count += inputs[i] > 0;
  }
  for (int i = 0; i < count; i++) {
    layer_add(outputs, rows + positive[i] * n_outputs, inputs[positive[i]], n_outputs);
  }
}
