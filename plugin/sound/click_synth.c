#include "sound/click_synth.h"

#include <math.h>

// High enough to cut through a kit, and an accent a fifth above that.
static const double PITCH_HZ = 1320, ACCENT_HZ = 1980;
static const double DECAY_S = 0.008;
static const double SILENCE = 1e-6;

void blip_strike(Blip* blip, double rate_hz, bool accent, double peak) {
  const double angle = 2 * M_PI * fmin((accent ? ACCENT_HZ : PITCH_HZ) / rate_hz, 0.25);
  const double decay = exp(-1 / (DECAY_S * rate_hz));
  blip->turn_real = decay * cos(angle);
  blip->turn_imaginary = decay * sin(angle);
  blip->real = sqrt(fmax(peak * peak - blip->imaginary * blip->imaginary, 0));
}

void blip_render(Blip* blip, float* left, float* right, uint32_t frames) {
  for (uint32_t i = 0; i < frames && fabs(blip->real) + fabs(blip->imaginary) > SILENCE; i++) {
    const double real = blip->real * blip->turn_real - blip->imaginary * blip->turn_imaginary;
    blip->imaginary = blip->real * blip->turn_imaginary + blip->imaginary * blip->turn_real;
    blip->real = real;
    left[i] += (float)blip->imaginary;
    right[i] += (float)blip->imaginary;
  }
}
