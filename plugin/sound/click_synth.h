// The sound of the click: a sine that dies away quickly, like a wood block. Real-time safe.
#pragma once

#include <stdbool.h>
#include <stdint.h>

/// Starts zeroed. It is a damped resonator, so a strike while it rings makes no step in the sound.
typedef struct {
  double real, imaginary;
  double turn_real, turn_imaginary;  ///< multiplies the above, once a frame
} ClickSynth;

/// `peak` is 1 for full scale. An accent is higher.
void click_synth_strike(ClickSynth* synth, double rate_hz, bool accent, double peak);

/// Adds the next frames.
void click_synth_render(ClickSynth* synth, float* left, float* right, uint32_t frames);
