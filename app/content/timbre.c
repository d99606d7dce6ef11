#include "app/content/timbre.h"

#include <float.h>
#include <kiss_fftr.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

static const double WINDOW_S = 0.04, EXCERPT_S = 3;
enum { EXCERPTS = 12, LONGEST_WINDOW = 8192, FEWEST_BINS = 8, BINS = 600 };
enum { KEPT = 8, BEFORE = 0, NOW = 2, LATER = 7 };  // of the spectra, which are half a window apart

static const float KICK_HZ = 130, BASS_HZ = 280, NOTES_HZ = 4000, NOISE_HZ = 3000, TOP_HZ = 10000;

// Ratios of power.
static const float PEAK = 6;            // of a note's partial, to a bin just beside it
static const float HELD = 0.12F;        // of the same, a tenth of a second later
static const float RISE = 4, FALL = 4;  // of a stroke, to just before it and soon after
static const float FAINTEST_NOISE = 1e-4F, LEAST_FLATNESS = 0.1F, SILENCE = 1e-9F;

// Chosen on Freedoom's music, as two General MIDI soundfonts play it.
static const double FEWEST_BURSTS_A_SECOND = 1.5;
static const double LEAST_BURST_SHARE = 0.06;  // of the noise band's power
static const double FAINTEST_BURSTS = 0.002;   // of all power
static const double MOST_HELD_IN_DRUMS = 0.035, MOST_HELD_IN_PERCUSSION = 0.01;  // of all power
static const double LEAST_KICK_SHARE = 0.1,
                    FAINTEST_KICK = 0.005;  // of the bass band's: by itself, and in a mix
static const double LEAST_LOW_SHARE = 0.7, MOST_TOP_SHARE = 0.003;  // of all, in a bass

struct Timbre {
  kiss_fftr_cfg transform;
  int size, bins;
  float bin_hz;
  int64_t frame, stride, excerpt;  ///< an excerpt begins at each stride
  int filled, spectra;             ///< so far in this one
  float window[LONGEST_WINDOW], samples[LONGEST_WINDOW];
  float powers[KEPT][BINS];  ///< the oldest first
  int sounding, bursts;      ///< of the spectra
  struct {
    double all, low, top;
    double held, burst, kick;  ///< in notes, in bursts of noise, and in thumps
  } power;
};

Timbre* timbre_new(int rate_hz, int64_t frames) {
  Timbre* timbre = calloc(1, sizeof *timbre);
  if (!timbre) return NULL;
  timbre->size = 64;
  while (timbre->size < WINDOW_S * rate_hz && timbre->size < LONGEST_WINDOW) timbre->size *= 2;
  timbre->bin_hz = (float)rate_hz / (float)timbre->size;
  timbre->bins =
      clamp_int(min_int((int)(TOP_HZ / timbre->bin_hz), timbre->size * 9 / 20), FEWEST_BINS, BINS);
  timbre->excerpt = (int64_t)(EXCERPT_S * rate_hz) + 1;
  timbre->stride = frames / EXCERPTS > timbre->excerpt ? frames / EXCERPTS : timbre->excerpt;
  for (int i = 0; i < timbre->size; i++) {
    timbre->window[i] =
        squaref(sinf((float)M_PI * (float)i / (float)timbre->size)) / (float)timbre->size;
  }
  timbre->transform = kiss_fftr_alloc(timbre->size, 0, NULL, NULL);
  if (timbre->transform) return timbre;
  free(timbre);
  return NULL;
}

void timbre_free(Timbre* timbre) {
  if (timbre) kiss_fftr_free(timbre->transform);
  free(timbre);
}

static int bin_of(const Timbre* timbre, float hz) {
  return clamp_int((int)lroundf(hz / timbre->bin_hz), 2, timbre->bins - 3);
}

static float band_power(const Timbre* timbre, int age, float from_hz, float to_hz) {
  float sum = 0;
  for (int bin = bin_of(timbre, from_hz); bin < bin_of(timbre, to_hz); bin++) {
    sum += timbre->powers[age][bin];
  }
  return sum;
}

static bool is_peak(const float* powers, int bin) {
  return powers[bin] > PEAK * fminf(powers[bin - 2], powers[bin + 2]);
}

static float held_power(const Timbre* timbre) {
  const float* now = timbre->powers[NOW];
  const float* later = timbre->powers[LATER];
  float sum = 0;
  for (int bin = bin_of(timbre, BASS_HZ); bin < bin_of(timbre, NOTES_HZ); bin++) {
    if (is_peak(now, bin) && is_peak(later, bin) && later[bin] > HELD * now[bin]) sum += now[bin];
  }
  return sum;
}

// Most of the noise band has risen, and it has no pitch.
static bool is_burst(const Timbre* timbre, float top) {
  const int first = bin_of(timbre, NOISE_HZ);
  const int count = bin_of(timbre, TOP_HZ) - first;
  int risen = 0;
  for (int bin = first; bin < first + count; bin++) {
    risen += timbre->powers[NOW][bin] > RISE * timbre->powers[BEFORE][bin];
  }
  if (2 * risen <= count) return false;
  float logs = 0;
  for (int bin = first; bin < first + count; bin++) {
    logs += logf(timbre->powers[NOW][bin] + FLT_MIN);
  }
  return expf(logs / (float)count) > LEAST_FLATNESS * top / (float)count;
}

static void weigh(Timbre* timbre, float all) {
  const float top = band_power(timbre, NOW, NOISE_HZ, TOP_HZ);
  const float kick = band_power(timbre, NOW, 0, KICK_HZ);
  timbre->sounding++;
  timbre->power.all += all;
  timbre->power.low += band_power(timbre, NOW, 0, BASS_HZ);
  timbre->power.top += top;
  timbre->power.held += held_power(timbre);
  if (top > FAINTEST_NOISE * all && is_burst(timbre, top)) {
    timbre->bursts++;
    timbre->power.burst += top;
  }
  if (kick > RISE * band_power(timbre, BEFORE, 0, KICK_HZ) &&
      kick > FALL * band_power(timbre, LATER, 0, KICK_HZ)) {
    timbre->power.kick += kick;
  }
}

static void analyse(Timbre* timbre) {
  float windowed[LONGEST_WINDOW];
  kiss_fft_cpx spectrum[LONGEST_WINDOW / 2 + 1];
  for (int i = 0; i < timbre->size; i++) windowed[i] = timbre->window[i] * timbre->samples[i];
  kiss_fftr(timbre->transform, windowed, spectrum);
  memmove(timbre->powers, timbre->powers + 1, (KEPT - 1) * sizeof *timbre->powers);
  for (int bin = 0; bin < timbre->bins; bin++) {
    timbre->powers[KEPT - 1][bin] = squaref(spectrum[bin].r) + squaref(spectrum[bin].i);
  }
  const float all = band_power(timbre, NOW, 0, TOP_HZ);
  if (++timbre->spectra >= KEPT && all > SILENCE) weigh(timbre, all);
}

void timbre_feed(Timbre* timbre, const float* samples, int frames) {
  const int hop = timbre->size / 2;
  int64_t place = timbre->frame % timbre->stride;
  timbre->frame += frames;
  if (place >= timbre->excerpt) timbre->filled = timbre->spectra = 0;
  for (int i = 0; place < timbre->excerpt && i < frames; i++) {
    timbre->samples[timbre->filled++] = samples[i];
    if (timbre->filled < timbre->size) continue;
    analyse(timbre);
    memcpy(timbre->samples, timbre->samples + hop, (size_t)hop * sizeof(float));
    timbre->filled = hop;
  }
}

StemKind timbre_kind(const Timbre* timbre) {
  const double all = timbre->power.all;
  const double sounding_s = timbre->sounding / (2.0 * timbre->bin_hz);
  if (timbre->bursts <= FEWEST_BURSTS_A_SECOND * sounding_s ||
      timbre->power.burst < fmax(LEAST_BURST_SHARE * timbre->power.top, FAINTEST_BURSTS * all)) {
    return timbre->power.low > LEAST_LOW_SHARE * all && timbre->power.top < MOST_TOP_SHARE * all
               ? STEM_BASS
               : STEM_OTHER;
  }
  const bool has_kick = timbre->power.kick > LEAST_KICK_SHARE * timbre->power.low;
  if (has_kick && timbre->power.held < MOST_HELD_IN_DRUMS * all &&
      timbre->power.low > LEAST_KICK_SHARE * all) {
    return STEM_DRUMS;
  }
  if (timbre->power.held < MOST_HELD_IN_PERCUSSION * all && timbre->power.low < timbre->power.top) {
    return STEM_PERCUSSION;
  }
  return timbre->power.kick > FAINTEST_KICK * timbre->power.low ? STEM_MIX : STEM_OTHER;
}
