#include "app/analysis/spectrogram.h"

#include <kiss_fftr.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum { HOP = ANALYSIS_RATE_HZ / FRAMES_A_SECOND, SHORT_WINDOW = 1024, LONG_WINDOW = 4096 };

// Bands are evenly spaced below the knee, and like octaves above it.
typedef struct {
  int window, bands;
  double lowest_hz, highest_hz, knee_hz;
} Scale;

static const Scale ATTACK_SCALE = {SHORT_WINDOW, ATTACK_BANDS, 40, 10000, 300};
static const Scale NOTE_SCALE = {LONG_WINDOW, NOTE_BANDS, 41.203, 2489.02, 0};

// A triangle, in bins.
typedef struct {
  float centre, reach;
} Band;

typedef struct {
  int window;
  kiss_fftr_cfg fft;
  float taper[LONG_WINDOW];
  Band bands[NOTE_BANDS];
  Frames frames;
} FilterBank;

struct Spectrogram {
  FilterBank attacks, notes;
  int filled;
  float samples[LONG_WINDOW];
};

static bool bank_init(FilterBank* bank, Scale scale) {
  const double bin_hz = (double)ANALYSIS_RATE_HZ / scale.window;
  const double lowest = scale.lowest_hz + scale.knee_hz;
  const double step = log((scale.highest_hz + scale.knee_hz) / lowest) / (scale.bands - 1);
  for (int i = 0; i < scale.bands; i++) {
    const double hz = lowest * exp(step * i);
    bank->bands[i] =
        (Band){(float)((hz - scale.knee_hz) / bin_hz), (float)fmax(hz * step / bin_hz, 1)};
  }
  for (int i = 0; i < scale.window; i++) {
    bank->taper[i] = squaref((float)sin(M_PI * (i + 0.5) / scale.window));
  }
  bank->window = scale.window;
  bank->frames.width = scale.bands;
  bank->fft = kiss_fftr_alloc(scale.window, 0, NULL, NULL);
  return bank->fft != NULL;
}

static float magnitude(const kiss_fft_cpx* bins, Band band) {
  float power = 0;
  const int last = (int)(band.centre + band.reach);
  for (int bin = (int)(band.centre - band.reach) + 1; bin <= last; bin++) {
    const float weight = 1 - fabsf((float)bin - band.centre) / band.reach;
    power += fmaxf(weight, 0) * (squaref(bins[bin].r) + squaref(bins[bin].i));
  }
  return sqrtf(power);
}

static bool bank_add_frame(FilterBank* bank, const float* centre) {
  float tapered[LONG_WINDOW];
  kiss_fft_cpx bins[LONG_WINDOW / 2 + 1];
  const float* samples = centre - bank->window / 2;
  for (int i = 0; i < bank->window; i++) tapered[i] = samples[i] * bank->taper[i];
  kiss_fftr(bank->fft, tapered, bins);
  if (!frames_add(&bank->frames, 1)) return false;
  float* row = frames_row(&bank->frames, bank->frames.count - 1);
  for (int i = 0; i < bank->frames.width; i++) row[i] = magnitude(bins, bank->bands[i]);
  return true;
}

Spectrogram* spectrogram_new(void) {
  Spectrogram* spectrogram = calloc(1, sizeof *spectrogram);
  if (!spectrogram) return NULL;
  spectrogram->filled = LONG_WINDOW / 2;
  if (bank_init(&spectrogram->attacks, ATTACK_SCALE) &&
      bank_init(&spectrogram->notes, NOTE_SCALE)) {
    return spectrogram;
  }
  spectrogram_free(spectrogram);
  return NULL;
}

bool spectrogram_feed(Spectrogram* spectrogram, const float* samples, int count) {
  if (!spectrogram) return false;
  for (int i = 0; i < count; i++) {
    spectrogram->samples[spectrogram->filled++] = samples[i];
    if (spectrogram->filled < LONG_WINDOW) continue;
    const float* centre = spectrogram->samples + LONG_WINDOW / 2;
    spectrogram->filled -= HOP;
    if (!bank_add_frame(&spectrogram->attacks, centre) ||
        !bank_add_frame(&spectrogram->notes, centre)) {
      return false;
    }
    memmove(spectrogram->samples, spectrogram->samples + HOP, (LONG_WINDOW - HOP) * sizeof(float));
  }
  return true;
}

bool spectrogram_finish(Spectrogram* spectrogram, Spectra* spectra) {
  static const float SILENCE[LONG_WINDOW / 2];
  if (!spectrogram_feed(spectrogram, SILENCE, COUNT_OF(SILENCE))) return false;
  *spectra = (Spectra){spectrogram->attacks.frames, spectrogram->notes.frames};
  spectrogram->attacks.frames = spectrogram->notes.frames = (Frames){0};
  return true;
}

void spectrogram_free(Spectrogram* spectrogram) {
  if (!spectrogram) return;
  kiss_fftr_free(spectrogram->attacks.fft);
  kiss_fftr_free(spectrogram->notes.fft);
  frames_free(&spectrogram->attacks.frames);
  frames_free(&spectrogram->notes.frames);
  free(spectrogram);
}
