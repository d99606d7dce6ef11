#include "synthesis.h"

#include <stdlib.h>

#include "base/numbers.h"

MonoSound track_silent(double rate_hz, double seconds) {
  const size_t frames = (size_t)(seconds * rate_hz);
  float* samples = calloc(frames, sizeof *samples);
  if (!samples) abort();
  return (MonoSound){rate_hz, frames, samples};
}

void track_mix(MonoSound* into, MonoSound added, double peak_db) {
  float peak = 1e-9F;
  for (size_t i = 0; i < added.frames; i++) peak = fmaxf(peak, fabsf(added.samples[i]));
  const float gain = (float)pow(10, peak_db / 20) / peak;
  for (size_t i = 0; i < added.frames && i < into->frames; i++) {
    into->samples[i] += gain * added.samples[i];
  }
  free(added.samples);
}

MonoSound synthesise_drums(const Sequence* midi, double rate_hz, double seconds) {
  MonoSound track = track_silent(rate_hz, seconds);
  Noise noise = noise_seeded(1);
  for (const Event* event = midi->events; event != sequence_end(midi); event++) {
    const Message message = event_message(midi, event);
    if (!is_note_on(message)) continue;
    drum_synth_hit(&track, event->time_s, message.data1, squaref((float)message.data2 / 127),
                   &noise);
  }
  return track;
}

// The mains, with the buzz of a dimmer, plugged in and pulled out.
MonoSound synthesise_hum(double rate_hz, double seconds) {
  MonoSound track = track_silent(rate_hz, seconds);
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
static void say_syllable(MonoSound* track, double time_s, double length_s, Noise* noise) {
  const double rate_hz = track->rate_hz;
  const double formants_hz[] = {between(noise, 300, 800), between(noise, 900, 2200), 2700};
  const double pitch_hz = between(noise, 100, 150), onset = noise_uniform(noise);
  if (onset < 0.3) {
    drum_synth_strike(track, time_s - 0.03, (Partial){0.01, 1800, 3000, 0.008}, 1, noise);
  }
  BandFilter formants[COUNT_OF(formants_hz)] = {0}, hiss = {0};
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
MonoSound synthesise_talk(double rate_hz, double seconds) {
  MonoSound track = track_silent(rate_hz, seconds);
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
MonoSound synthesise_applause(double rate_hz, double seconds) {
  MonoSound track = track_silent(rate_hz, seconds);
  Noise noise = noise_seeded(3);
  for (int person = 0; person < 30; person++) {
    const Partial clap = {between(&noise, 0.3, 1), between(&noise, 900, 2500), 2000, 0.007};
    const double gap_s = between(&noise, 0.2, 0.35), end_s = seconds - between(&noise, 1, 4);
    for (double time_s = between(&noise, 0.5, 2); time_s < end_s;) {
      drum_synth_strike(&track, time_s, clap, between(&noise, 0.7, 1), &noise);
      time_s += gap_s * between(&noise, 0.9, 1.1);
    }
  }
  return track;
}
