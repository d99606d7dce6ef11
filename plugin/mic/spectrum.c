// KISS FFT does the transform. FFTW is seven times as fast, but its planner is shared with whatever
// else the host has loaded and is not thread safe, and some of its plans allocate as they run.
#include "mic/spectrum.h"

#include <kiss_fftr.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"

enum { WINDOW_HOPS = 4 };
static const double LOWEST_HZ = 45, HIGHEST_HZ = 16000;
static const double KNEE_HZ = 500;    // bands are even below this, and like octaves above
static const double RUMBLE_HZ = 15;   // takes out DC, which would leak into the kick's bands
static const float LOUDEST = 2;       // so that one wild sample cannot deafen it for long
static const float FAINTEST = 1e-8F;  // any less is silence, and so never becomes a denormal

// A bin is shared between the two bands whose centres it lies between.
typedef struct {
  int below;  // from -1, which is no band
  float share_above;
} BinPlace;

struct Spectrum {
  double rate_hz;
  uint32_t hop, window, filled;
  int bins;
  float rumble, rumble_alpha;
  kiss_fftr_cfg fft;
  float *samples, *taper, *tapered;
  kiss_fft_cpx* transform;
  BinPlace* places;
};

// It rises over three hops and falls over one, so that a stroke shows almost at once.
static void shape_taper(Spectrum* spectrum, int size) {
  const double rise = spectrum->window - spectrum->hop;
  double energy = 0;
  for (uint32_t i = 0; i < spectrum->window; i++) {
    const double height = fmin((i + 0.5) / rise, (spectrum->window - i - 0.5) / spectrum->hop);
    spectrum->taper[i] = squaref((float)sin(M_PI_2 * height));
    energy += squaref(spectrum->taper[i]);
  }
  const float to_mean_square = (float)sqrt(2 / (energy * size));
  for (uint32_t i = 0; i < spectrum->window; i++) spectrum->taper[i] *= to_mean_square;
}

static void place_bins(Spectrum* spectrum, int size) {
  const double span = log((HIGHEST_HZ + KNEE_HZ) / (LOWEST_HZ + KNEE_HZ));
  for (; spectrum->bins <= size / 2; spectrum->bins++) {
    const double hz = spectrum->bins * spectrum->rate_hz / size;
    const double band = (BANDS - 1) * log((hz + KNEE_HZ) / (LOWEST_HZ + KNEE_HZ)) / span;
    if (band >= BANDS) break;
    spectrum->places[spectrum->bins] = (BinPlace){(int)floor(band), (float)(band - floor(band))};
  }
}

Spectrum* spectrum_new(double rate_hz) {
  Spectrum* spectrum = memory_resident(sizeof *spectrum);
  if (!spectrum) return NULL;
  spectrum->rate_hz = rate_hz;
  spectrum->hop = (uint32_t)lround(rate_hz / HOPS_A_SECOND);
  spectrum->window = WINDOW_HOPS * spectrum->hop;
  spectrum->rumble_alpha = (float)(1 - exp(-2 * M_PI * RUMBLE_HZ / rate_hz));
  // With no factor above five, the transform needs no memory but its own.
  const int size = kiss_fftr_next_fast_size_real((int)spectrum->window);
  spectrum->fft = kiss_fftr_alloc(size, 0, NULL, NULL);
  spectrum->samples = memory_resident(spectrum->window * sizeof(float));
  spectrum->taper = memory_resident(spectrum->window * sizeof(float));
  spectrum->tapered = memory_resident((size_t)size * sizeof(float));
  spectrum->transform = memory_resident(((size_t)size / 2 + 1) * sizeof(kiss_fft_cpx));
  spectrum->places = memory_resident(((size_t)size / 2 + 1) * sizeof(BinPlace));
  if (!spectrum->fft || !spectrum->samples || !spectrum->taper || !spectrum->tapered ||
      !spectrum->transform || !spectrum->places) {
    spectrum_free(spectrum);
    return NULL;
  }
  shape_taper(spectrum, size);
  place_bins(spectrum, size);
  kiss_fftr(spectrum->fft, spectrum->tapered, spectrum->transform);  // binds the library's symbols
  return spectrum;
}

void spectrum_free(Spectrum* spectrum) {
  if (!spectrum) return;
  kiss_fftr_free(spectrum->fft);
  free(spectrum->samples);
  free(spectrum->taper);
  free(spectrum->tapered);
  free(spectrum->transform);
  free(spectrum->places);
  free(spectrum);
}

double spectrum_hop_s(const Spectrum* spectrum) { return spectrum->hop / spectrum->rate_hz; }

uint32_t spectrum_room(const Spectrum* spectrum) { return spectrum->hop - spectrum->filled; }

static float* newest_hop(const Spectrum* spectrum) {
  return spectrum->samples + spectrum->window - spectrum->hop;
}

void spectrum_feed(Spectrum* spectrum, const float* samples, uint32_t frames) {
  float* to = newest_hop(spectrum) + spectrum->filled;
  if (samples) {
    memcpy(to, samples, frames * sizeof *to);
  } else {
    memset(to, 0, frames * sizeof *to);
  }
  spectrum->filled += frames;
}

static float made_safe(float sample) {
  const float size = fabsf(sample);
  return size > FAINTEST && size < INFINITY ? clampf(sample, -LOUDEST, LOUDEST) : 0;
}

// Returns the hop's peak, as it came.
static float clean_hop(Spectrum* spectrum) {
  float* samples = newest_hop(spectrum);
  const float alpha = spectrum->rumble_alpha;
  float rumble = spectrum->rumble;
  float peak = 0;
  for (uint32_t i = 0; i < spectrum->hop; i++) {
    const float sample = made_safe(samples[i]);
    peak = fabsf(sample) > peak ? fabsf(sample) : peak;
    samples[i] = sample - rumble;
    rumble = (1 - alpha) * rumble + alpha * sample;
  }
  spectrum->rumble = made_safe(rumble);
  return peak;
}

static void measure(Spectrum* spectrum, Powers* powers) {
  for (uint32_t i = 0; i < spectrum->window; i++) {
    spectrum->tapered[i] = spectrum->taper[i] * spectrum->samples[i];
  }
  kiss_fftr(spectrum->fft, spectrum->tapered, spectrum->transform);
  float padded[1 + BANDS + 1] = {0};
  for (int bin = 1; bin < spectrum->bins; bin++) {
    const BinPlace place = spectrum->places[bin];
    const float power = squaref(spectrum->transform[bin].r) + squaref(spectrum->transform[bin].i);
    padded[1 + place.below] += (1 - place.share_above) * power;
    padded[2 + place.below] += place.share_above * power;
  }
  memcpy(powers->band, padded + 1, sizeof powers->band);
  for (int band = 0; band < BANDS; band++) powers->power += powers->band[band];
}

void spectrum_take(Spectrum* spectrum, Powers* powers) {
  *powers = (Powers){.peak = clean_hop(spectrum)};
  if (powers->peak > 0) measure(spectrum, powers);
  memmove(spectrum->samples, spectrum->samples + spectrum->hop,
          (spectrum->window - spectrum->hop) * sizeof(float));
  spectrum->filled = 0;
}
