#include "sound/vocoder.h"

#include <rubberband/rubberband-c.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/numbers.h"

static const double LOWEST_RATE_HZ = 8000, HIGHEST_RATE_HZ = 192000;  // Rubber Band's

// At 44.1 and 48 kHz, Rubber Band looks for attacks in a spectrum that is 2,048 times larger when
// it slows a recording down than when it does not. So it takes each turn to slowing down for an
// attack, and resets every phase, which cuts a hole in held notes. It does not look while its ratio
// is within 1e-7 of 1, so the hop on which it would see that attack is given such a ratio.
static const double BLIND_RATIO = 1 + 5e-8;
static const double LEAST_STRETCH = 1e-6;  // for any other hop: two blind ones also reset phases
static const double TURN_STRETCH = 0.003;  // less is not worth a turn
enum {
  BLIND_HOP = 3,    // counted from the turn
  FEWEST_HOPS = 4,  // between turns, or it would see the attack on another hop
};

struct Vocoder {
  RubberBandState band;
  bool mixes_sides;
  bool slowing;
  int hops;  ///< since the last turn, as far as that matters
};

static RubberBandState new_band(double rate_hz, int channels) {
  RubberBandState band = rubberband_new(
      (unsigned)clamp(rate_hz, LOWEST_RATE_HZ, HIGHEST_RATE_HZ), (unsigned)channels,
      RubberBandOptionProcessRealTime | RubberBandOptionEngineFiner | RubberBandOptionWindowShort |
          RubberBandOptionChannelsTogether | RubberBandOptionThreadingNever,
      1 - LEAST_STRETCH, 1);
  rubberband_set_max_process_size(band, MOST_HOP_FRAMES);
  return band;
}

int vocoder_window(const Vocoder* vocoder) {
  return 2 * (int)rubberband_get_preferred_start_pad(vocoder->band);
}

int vocoder_needs(const Vocoder* vocoder) {
  return min_int((int)rubberband_get_samples_required(vocoder->band), MOST_HOP_FRAMES);
}

static int process(RubberBandState band, float* const in[2], float* const out[2], int frames,
                   int room) {
  rubberband_process(band, (const float* const*)in, (unsigned)frames, false);
  return (int)rubberband_retrieve(band, out,
                                  (unsigned)clamp_int(rubberband_available(band), 0, room));
}

// Without OptionChannelsTogether, what is in the middle drifts out of phase between the sides. With
// it, Rubber Band from 3.2 on stretches their sum and difference, so that a click on one side leaks
// into the other. A sum loses a side that is faint enough, which tells the versions apart.
static bool band_mixes_sides(void) {
  enum { FRAMES = 2048 };
  const float faint = 1e-12F;
  float left[FRAMES];
  float right[FRAMES];
  for (int i = 0; i < FRAMES; i++) right[i] = faint * (left[i] = sinf((float)i));
  RubberBandState band = new_band(LOWEST_RATE_HZ, 2);
  const int made = process(band, (float*[]){left, right}, (float*[]){left, right}, FRAMES, FRAMES);
  rubberband_delete(band);
  float peak = 0;
  for (int i = 0; i < made; i++) peak = fmaxf(peak, fabsf(right[i]));
  return peak < faint / 10 || peak > faint * 10;
}

// Done on the way in and again on the way out, this undoes such a version's own.
static void take_sum_and_difference(float* const sides[2], int frames, float gain) {
  for (int i = 0; i < frames; i++) {
    const float left = sides[0][i];
    sides[0][i] = gain * (left + sides[1][i]);
    sides[1][i] = gain * (left - sides[1][i]);
  }
}

Vocoder* vocoder_new(double rate_hz, int channels) {
  Vocoder* vocoder = memory_resident(sizeof *vocoder);
  if (!vocoder) return NULL;
  vocoder->band = new_band(rate_hz, channels);
  vocoder->mixes_sides = channels == 2 && band_mixes_sides();
  return vocoder;
}

void vocoder_free(Vocoder* vocoder) {
  if (vocoder) rubberband_delete(vocoder->band);
  free(vocoder);
}

static double next_ratio(Vocoder* vocoder, double wanted) {
  const double side = vocoder->slowing ? 1 : -1;
  const bool turns = vocoder->hops == FEWEST_HOPS && side * (wanted - 1) < -TURN_STRETCH;
  if (turns) vocoder->slowing = !vocoder->slowing;
  vocoder->hops = turns ? 1 : min_int(vocoder->hops + 1, FEWEST_HOPS);
  if (!vocoder->slowing) return fmin(wanted, 1 - LEAST_STRETCH);
  return vocoder->hops == BLIND_HOP ? BLIND_RATIO : fmax(wanted, 1 + LEAST_STRETCH);
}

int vocoder_hop(Vocoder* vocoder, float* const in[2], float* const out[2], double speed) {
  const int frames = vocoder_needs(vocoder);
  rubberband_set_time_ratio(vocoder->band, next_ratio(vocoder, 1 / speed));
  if (vocoder->mixes_sides) take_sum_and_difference(in, frames, 1);
  const int made = process(vocoder->band, in, out, frames, MOST_HOP_FRAMES);
  if (vocoder->mixes_sides) take_sum_and_difference(out, made, 0.5F);
  return made;
}
