// A small synthetic kit, so that the generated drummer can be heard.
#pragma once

#include <stddef.h>

#include "app/demo/drummer.h"

enum { TOM = 45 };

/// Mono.
typedef struct {
  double rate_hz;
  size_t frames;
  float* samples;
} MonoSound;

/// A band-pass filter of two poles, with a gain of one at its centre. Starts zeroed.
typedef struct {
  double gain, feedback[2], in[2], out[2];
} BandFilter;

void band_tune(BandFilter* band, double hz, double width_hz, double rate_hz);
double band_pass(BandFilter* band, double in);

/// A sine wave that falls to its pitch if it has no width, and else a band of noise.
typedef struct {
  double level, hz, width_hz, decay_s;
} Partial;

void drum_synth_strike(MonoSound* track, double time_s, Partial partial, double gain, Noise* noise);

/// Adds the drum of a note, if it has one.
void drum_synth_hit(MonoSound* track, double time_s, int note, double gain, Noise* noise);
