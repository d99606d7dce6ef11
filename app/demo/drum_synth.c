#include "app/demo/drum_synth.h"

#include "base/numbers.h"

void band_tune(BandFilter* band, double hz, double width_hz, double rate_hz) {
  const double k = tan(M_PI * width_hz / rate_hz);
  band->gain = k / (1 + k);
  band->feedback[0] = 2 * cos(2 * M_PI * hz / rate_hz) / (1 + k);
  band->feedback[1] = (k - 1) / (1 + k);
}

double band_pass(BandFilter* band, double in) {
  const double out = band->gain * (in - band->in[1]) + band->feedback[0] * band->out[0] +
                     band->feedback[1] * band->out[1];
  band->in[1] = band->in[0], band->in[0] = in;
  band->out[1] = band->out[0], band->out[0] = out;
  return out;
}

void drum_synth_strike(MonoSound* track, double time_s, Partial partial, double gain,
                       Noise* noise) {
  const double rate_hz = track->rate_hz;
  const double kept = exp(-1 / (partial.decay_s * rate_hz));
  const double bend_kept = exp(-1 / (0.015 * rate_hz));
  const bool noisy = partial.width_hz > 0;
  const double scale = gain * partial.level * (noisy ? sqrt(rate_hz / partial.width_hz) : 1);
  BandFilter bands[2] = {0};
  band_tune(&bands[0], partial.hz, partial.width_hz, rate_hz);
  bands[1] = bands[0];
  double phase = 0, bend = 0.4, level = 1;
  for (size_t i = (size_t)(time_s * rate_hz); i < track->frames && level > 1e-3; i++) {
    phase += 2 * M_PI * partial.hz * (1 + bend) / rate_hz;
    const double wave =
        noisy ? band_pass(&bands[1], band_pass(&bands[0], noise_uniform(noise) - 0.5)) : sin(phase);
    track->samples[i] += (float)(scale * level * wave);
    level *= kept, bend *= bend_kept;
  }
}

enum { PARTIALS = 4 };
static const struct {
  int note;
  Partial partials[PARTIALS];
} KIT[] = {{KICK, {{1, 55, 0, 0.05}, {0.3, 150, 200, 0.02}, {0.15, 2000, 4000, 0.006}}},
           {SNARE, {{0.6, 200, 0, 0.035}, {0.25, 340, 0, 0.03}, {0.5, 2500, 7000, 0.05}}},
           {STICKS, {{0.6, 2200, 200, 0.012}, {0.5, 800, 100, 0.015}, {0.6, 4000, 6000, 0.005}}},
           {HAT, {{0.15, 9000, 8000, 0.025}, {0.02, 500, 600, 0.02}}},
           {TOM, {{0.9, 140, 0, 0.25}, {0.2, 230, 0, 0.08}, {0.08, 1200, 3000, 0.008}}},
           {CRASH, {{0.7, 4000, 5000, 0.6}, {0.3, 900, 800, 0.6}, {0.6, 7000, 8000, 0.015}}}};

void drum_synth_hit(MonoSound* track, double time_s, int note, double gain, Noise* noise) {
  for (int drum = 0; drum < COUNT_OF(KIT); drum++) {
    for (const Partial* partial = KIT[drum].partials; KIT[drum].note == note && partial->level > 0;
         partial++) {
      drum_synth_strike(track, time_s, *partial, gain, noise);
    }
  }
}
