#include "sound/click_synth.h"

#include <math.h>

// High enough to cut through a kit, and an accent a fifth above that.
static const double PITCH_HZ = 1320, ACCENT_HZ = 1980;
static const double DECAY_S = 0.008;
static const double SILENCE = 1e-6;

void click_synth_strike(ClickSynth* synth, double rate_hz, bool accent, double peak) {
  const double angle = 2 * M_PI * fmin((accent ? ACCENT_HZ : PITCH_HZ) / rate_hz, 0.25);
  const double decay = exp(-1 / (DECAY_S * rate_hz));
  synth->turn_real = decay * cos(angle);
  synth->turn_imaginary = decay * sin(angle);
  synth->real = sqrt(fmax(peak * peak - synth->imaginary * synth->imaginary, 0));
}

void click_synth_render(ClickSynth* synth, float* left, float* right, uint32_t frames) {
  for (uint32_t i = 0; i < frames && fabs(synth->real) + fabs(synth->imaginary) > SILENCE; i++) {
    const double real = synth->real * synth->turn_real - synth->imaginary * synth->turn_imaginary;
    synth->imaginary = synth->real * synth->turn_imaginary + synth->imaginary * synth->turn_real;
    synth->real = real;
    left[i] += (float)synth->imaginary;
    right[i] += (float)synth->imaginary;
  }
}
