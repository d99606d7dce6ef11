// One layer of a small neural network. Real-time safe.
#pragma once

/// Adds `input` times one row of weights to the `n` outputs.
static inline void layer_add(float* restrict outputs, const float* restrict row, float input,
                             int n) {
#pragma GCC unroll 16
  for (int i = 0; i < n; i++) outputs[i] += input * row[i];
}

/// Adds the positive part of each input times its row: a rectifier and a matrix in one.
static inline void layer_apply(float* restrict outputs, int n_outputs, const float* restrict rows,
                               const float* restrict inputs, int n_inputs) {
  for (int i = 0; i < n_inputs; i++, rows += n_outputs) {
    if (inputs[i] > 0) layer_add(outputs, rows, inputs[i], n_outputs);
  }
}
