#include "sound/vocoder.h"

#include <kiss_fftr.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "sound/rotations.h"

static const double HOP_S = 0.025;

struct Vocoder {
  int hop, window, grain, bins, channels;
  kiss_fftr_cfg forward, inverse;
  float *taper, *grain_taper, *samples;
  kiss_fft_cpx* transform;
  kiss_fft_cpx* spectra[MOST_VOCODED_CHANNELS];
  bool is_heard[MOST_VOCODED_CHANNELS];  ///< or else its spectrum is out of date
  float *power, *last_power, *power_before;
  Complex* moved;
  Rotations rotations;
};

int vocoder_hop_at(double rate_hz) {
  return kiss_fft_next_fast_size(max_int((int)lround(HOP_S * rate_hz), 2));
}

static double hann(int i, int size) { return 0.5 - 0.5 * cos(2 * M_PI * (i + 0.5) / size); }

// Grains that are not rotated add up to the input.
static void make_tapers(Vocoder* vocoder) {
  const int grain = vocoder->grain;
  for (int i = 0; i < vocoder->window; i++) vocoder->taper[i] = (float)hann(i, vocoder->window);
  const float* middle = vocoder->taper + (vocoder->window - grain) / 2;
  for (int i = 0; i < grain; i++) {
    double sum = 0;
    for (int k = i % vocoder->hop; k < grain; k += vocoder->hop) sum += middle[k] * hann(k, grain);
    vocoder->grain_taper[i] = (float)(hann(i, grain) / (sum * vocoder->window));
  }
}

static void* allocate(int count, size_t size, bool* made) {
  void* memory = memory_resident((size_t)count * size);
  *made &= memory != NULL;
  return memory;
}

static bool allocate_parts(Vocoder* vocoder) {
  const int bins = vocoder->bins;
  vocoder->forward = kiss_fftr_alloc(vocoder->window, 0, NULL, NULL);
  vocoder->inverse = kiss_fftr_alloc(vocoder->window, 1, NULL, NULL);
  bool made = vocoder->forward && vocoder->inverse;
  vocoder->taper = allocate(vocoder->window, sizeof(float), &made);
  vocoder->grain_taper = allocate(vocoder->grain, sizeof(float), &made);
  vocoder->samples = allocate(vocoder->window, sizeof(float), &made);
  vocoder->transform = allocate(bins, sizeof(kiss_fft_cpx), &made);
  for (int i = 0; i < vocoder->channels; i++) {
    vocoder->spectra[i] = allocate(bins, sizeof(kiss_fft_cpx), &made);
  }
  vocoder->power = allocate(bins, sizeof(float), &made);
  vocoder->last_power = allocate(bins, sizeof(float), &made);
  vocoder->power_before = allocate(bins, sizeof(float), &made);
  vocoder->moved = allocate(bins, sizeof(Complex), &made);
  vocoder->rotations.of = allocate(bins, sizeof(Complex), &made);
  vocoder->rotations.wavering = allocate(bins, sizeof(float), &made);
  vocoder->rotations.peaks = allocate(bins / 2 + 1, sizeof(Peak), &made);
  return made;
}

Vocoder* vocoder_new(int hop, int channels) {
  Vocoder* vocoder = memory_resident(sizeof *vocoder);
  if (!vocoder) return NULL;
  *vocoder = (Vocoder){.hop = hop,
                       .window = WINDOW_HOPS * hop,
                       .grain = GRAIN_HOPS * hop,
                       .bins = WINDOW_HOPS * hop / 2 + 1,
                       .channels = channels};
  if (!allocate_parts(vocoder)) {
    vocoder_free(vocoder);
    return NULL;
  }
  make_tapers(vocoder);
  for (int bin = 0; bin < vocoder->bins; bin++) vocoder->rotations.of[bin] = (Complex){1, 0};
  // These bind the library's symbols, and touch its memory.
  kiss_fftr(vocoder->forward, vocoder->samples, vocoder->transform);
  kiss_fftri(vocoder->inverse, vocoder->transform, vocoder->samples);
  return vocoder;
}

void vocoder_free(Vocoder* vocoder) {
  if (!vocoder) return;
  void* const parts[] = {
      vocoder->forward,        vocoder->inverse,      vocoder->taper,
      vocoder->grain_taper,    vocoder->samples,      vocoder->transform,
      vocoder->power,          vocoder->last_power,   vocoder->power_before,
      vocoder->moved,          vocoder->rotations.of, vocoder->rotations.wavering,
      vocoder->rotations.peaks};
  for (int i = 0; i < COUNT_OF(parts); i++) free(parts[i]);
  for (int i = 0; i < vocoder->channels; i++) free(vocoder->spectra[i]);
  free(vocoder);
}

void vocoder_expect_attack(Vocoder* vocoder) {
  memcpy(vocoder->power_before, vocoder->power, (size_t)vocoder->bins * sizeof(float));
}

static void transform(Vocoder* vocoder, int channel, const float* window) {
  const int size = vocoder->window;
  const int bins = vocoder->bins;
  kiss_fft_cpx* now = vocoder->transform;
  kiss_fft_cpx* last = vocoder->spectra[channel];
  if (!vocoder->is_heard[channel]) memset(last, 0, (size_t)bins * sizeof *last);
  for (int i = 0; i < size; i++) vocoder->samples[i] = vocoder->taper[i] * window[i];
  kiss_fftr(vocoder->forward, vocoder->samples, now);
  for (int bin = 0; bin < bins; bin++) {
    const Complex z = {now[bin].r, now[bin].i};
    const Complex moved = complex_times(z, (Complex){last[bin].r, -last[bin].i});
    vocoder->power[bin] += squaref(z.re) + squaref(z.im);
    vocoder->moved[bin].re += moved.re;
    vocoder->moved[bin].im += moved.im;
  }
  vocoder->spectra[channel] = now;
  vocoder->transform = last;
}

void vocoder_analyse(Vocoder* vocoder, const float* const windows[], int step, bool has_attack) {
  const size_t bins = (size_t)vocoder->bins;
  memcpy(vocoder->last_power, vocoder->power, bins * sizeof(float));
  memset(vocoder->power, 0, bins * sizeof(float));
  memset(vocoder->moved, 0, bins * sizeof(Complex));
  for (int i = 0; i < vocoder->channels; i++) {
    if (windows[i]) transform(vocoder, i, windows[i]);
    vocoder->is_heard[i] = windows[i] != NULL;
  }
  const SpectrumChange change = {
      .bins = vocoder->bins,
      .hop = vocoder->hop,
      .step = step,
      .power = vocoder->power,
      .last_power = vocoder->last_power,
      .power_before = has_attack ? vocoder->power_before : vocoder->power,
      .moved = vocoder->moved};
  rotations_update(vocoder->rotations, &change);
}

void vocoder_synthesise(Vocoder* vocoder, int channel, float* sum) {
  const kiss_fft_cpx* spectrum = vocoder->spectra[channel];
  const int bins = vocoder->bins;
  const int size = vocoder->grain;
  for (int bin = 0; bin < bins; bin++) {
    const Complex rotated =
        complex_times((Complex){spectrum[bin].r, spectrum[bin].i}, vocoder->rotations.of[bin]);
    vocoder->transform[bin] = (kiss_fft_cpx){rotated.re, rotated.im};
  }
  kiss_fftri(vocoder->inverse, vocoder->transform, vocoder->samples);
  const float* grain = vocoder->samples + (vocoder->window - size) / 2;
  for (int i = 0; i < size; i++) sum[i] += vocoder->grain_taper[i] * grain[i];
}
