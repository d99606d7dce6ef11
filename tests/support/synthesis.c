#include "synthesis.h"

#include <stdlib.h>

#include "base/numbers.h"

Track track_silent(double rate_hz, double seconds) {
  const size_t frames = (size_t)(seconds * rate_hz);
  float* samples = calloc(frames, sizeof *samples);
  if (!samples) abort();
  return (Track){rate_hz, frames, samples};
}

void track_mix(Track* into, Track added, double peak_db) {
  float peak = 1e-9F;
  for (size_t i = 0; i < added.frames; i++) peak = fmaxf(peak, fabsf(added.samples[i]));
  const float gain = (float)pow(10, peak_db / 20) / peak;
  for (size_t i = 0; i < added.frames && i < into->frames; i++) {
    into->samples[i] += gain * added.samples[i];
  }
  free(added.samples);
}

// A band-pass filter of two poles, with a gain of one at its centre.
typedef struct {
  double gain, feedback[2], in[2], out[2];
} Band;

static void band_tune(Band* band, double hz, double width_hz, double rate_hz) {
  const double k = tan(M_PI * width_hz / rate_hz);
  band->gain = k / (1 + k);
  band->feedback[0] = 2 * cos(2 * M_PI * hz / rate_hz) / (1 + k);
  band->feedback[1] = (k - 1) / (1 + k);
}

static double band_pass(Band* band, double in) {
  const double out = band->gain * (in - band->in[1]) + band->feedback[0] * band->out[0] +
                     band->feedback[1] * band->out[1];
  band->in[1] = band->in[0], band->in[0] = in;
  band->out[1] = band->out[0], band->out[0] = out;
  return out;
}

// A sine wave that falls to its pitch if it has no width, and else a band of noise.
typedef struct {
  double level, hz, width_hz, decay_s;
} Partial;

static void strike(Track* track, double time_s, Partial partial, double gain, Noise* noise) {
  const double rate_hz = track->rate_hz;
  const double kept = exp(-1 / (partial.decay_s * rate_hz));
  const double bend_kept = exp(-1 / (0.015 * rate_hz));
  const bool noisy = partial.width_hz > 0;
  const double scale = gain * partial.level * (noisy ? sqrt(rate_hz / partial.width_hz) : 1);
  Band bands[2] = {0};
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

Track synthesise_drums(const Sequence* midi, double rate_hz, double seconds) {
  Track track = track_silent(rate_hz, seconds);
  Noise noise = noise_seeded(1);
  for (const Event* event = midi->events; event != sequence_end(midi); event++) {
    const Message message = event_message(midi, event);
    for (int drum = 0; drum < COUNT_OF(KIT); drum++) {
      if (!is_note_on(message) || KIT[drum].note != message.data1) continue;
      for (const Partial* partial = KIT[drum].partials; partial->level > 0; partial++) {
        strike(&track, event->time_s, *partial, squaref((float)message.data2 / 127), &noise);
      }
    }
  }
  return track;
}

// The mains, with the buzz of a dimmer, plugged in and pulled out.
Track synthesise_hum(double rate_hz, double seconds) {
  Track track = track_silent(rate_hz, seconds);
  for (size_t i = (size_t)rate_hz; i + (size_t)rate_hz < track.frames; i++) {
    const double cycles = 50 * (double)i / rate_hz;
    track.samples[i] = (float)(sin(2 * M_PI * cycles) + 0.3 * wrap(2 * cycles, 1));
  }
  return track;
}

static double between(Noise* noise, double low, double high) {
  return low + (high - low) * noise_uniform(noise);
}

// A voice through three formants, which may follow a hiss or a plosive.
static void say_syllable(Track* track, double time_s, double length_s, Noise* noise) {
  const double rate_hz = track->rate_hz;
  const double formants_hz[] = {between(noise, 300, 800), between(noise, 900, 2200), 2700};
  const double pitch_hz = between(noise, 100, 150), onset = noise_uniform(noise);
  if (onset < 0.3) strike(track, time_s - 0.03, (Partial){0.01, 1800, 3000, 0.008}, 1, noise);
  Band formants[COUNT_OF(formants_hz)] = {0}, hiss = {0};
  for (int f = 0; f < COUNT_OF(formants); f++) {
    band_tune(formants + f, formants_hz[f], 100, rate_hz);
  }
  band_tune(&hiss, 6000, 3000, rate_hz);
  const size_t first = (size_t)(time_s * rate_hz), frames = (size_t)(length_s * rate_hz);
  for (size_t i = 0; i < frames && first + i < track->frames; i++) {
    const double part = (double)i / (double)frames;
    const double voice = wrap(pitch_hz * (1 - 0.1 * part) * part * length_s, 1);
    double sound = 0;
    for (int f = 0; f < COUNT_OF(formants); f++) sound += band_pass(formants + f, voice);
    sound *= sqrt(sin(M_PI * part));
    if (onset > 0.7 && part < 0.4) {
      sound += 0.1 * sin(M_PI * part / 0.4) * band_pass(&hiss, noise_uniform(noise) - 0.5);
    }
    track->samples[first + i] += (float)sound;
  }
}

// First "one, two, one, two" as evenly as a count-in, and then freely.
Track synthesise_talk(double rate_hz, double seconds) {
  Track track = track_silent(rate_hz, seconds);
  Noise noise = noise_seeded(2);
  for (int word = 1; word <= 8; word++) say_syllable(&track, 0.5 * word, 0.25, &noise);
  for (double time_s = 5; time_s < seconds;) {
    const double length_s = between(&noise, 0.1, 0.3);
    say_syllable(&track, time_s, length_s, &noise);
    time_s += length_s + (noise_uniform(&noise) < 0.2 ? between(&noise, 0.2, 0.8) : 0.03);
  }
  return track;
}

// Thirty people, who join in and give up one by one.
Track synthesise_applause(double rate_hz, double seconds) {
  Track track = track_silent(rate_hz, seconds);
  Noise noise = noise_seeded(3);
  for (int person = 0; person < 30; person++) {
    const Partial clap = {between(&noise, 0.3, 1), between(&noise, 900, 2500), 2000, 0.007};
    const double gap_s = between(&noise, 0.2, 0.35), end_s = seconds - between(&noise, 1, 4);
    for (double time_s = between(&noise, 0.5, 2); time_s < end_s;) {
      strike(&track, time_s, clap, between(&noise, 0.7, 1), &noise);
      time_s += gap_s * between(&noise, 0.9, 1.1);
    }
  }
  return track;
}
