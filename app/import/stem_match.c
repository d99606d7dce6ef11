#include "app/import/stem_match.h"

#include <stdlib.h>

#include "app/analysis/envelope.h"
#include "app/analysis/song_files.h"
#include "base/numbers.h"
#include "decode/audio_reader.h"

enum { STEP_MS = 20, MOST_STEPS = 30000, SHIFTS = 50 };
static const double SAME_LENGTH_S = 0.03;
// How much better than at the usual shift attacks must agree as they are. Songs at different tempi
// agree equally at every shift.
static const double LEAST_CONTRAST = 1.8;

// Of the brightest to the dullest: more than between two mixes of a song, or two keys.
static const float LEAST_PITCH_RATIO = 1.4F;

typedef struct {
  float at[MOST_STEPS];
  float pitch_hz;  // or NaN for silence
} Attacks;

static double length_s(const char* path) {
  AudioReader* reader = audio_reader_open(path, 0, &(Error){0});
  const AudioInfo* info = reader ? audio_reader_info(reader) : NULL;
  const double seconds = info ? (double)info->frames / info->rate_hz : NAN;
  audio_reader_close(reader);
  return seconds;
}

// Each is the square of a rise in level, so that the large ones count most.
static void read_attacks(const char* path, Attacks* attacks) {
  Envelope envelope = {0};
  attacks->pitch_hz = NAN;
  if (envelopes_read(path, &envelope, 1, &(Error){0}) && !envelope_is_silent(&envelope)) {
    attacks->pitch_hz = envelope_pitch_hz(&envelope, 0, envelope.count);
    const float floor = 10 * envelope_floor(&envelope);
    for (int step = 1; step < MOST_STEPS; step++) {
      const int ms = step * STEP_MS;
      const float before = envelope_peak(&envelope, ms - 2 * STEP_MS, ms) + floor;
      const float rise = logf((envelope_peak(&envelope, ms, ms + 2 * STEP_MS) + floor) / before);
      attacks->at[step] = squaref(fmaxf(rise, 0));
    }
  }
  envelope_free(&envelope);
}

static bool agree(const Attacks* a, const Attacks* b) {
  double sums[SHIFTS] = {0};
  double mean = 0;
  for (int shift = 0; shift < SHIFTS; shift++) {
    for (int step = shift; step < MOST_STEPS; step++) {
      sums[shift] += a->at[step] * b->at[step - shift];
    }
    mean += sums[shift] / SHIFTS;
  }
  return sums[0] > LEAST_CONTRAST * mean;
}

bool stems_match(const char* const* paths, int count) {
  if (count < 2 || count > MOST_STEMS + 1) return false;
  const double first_s = length_s(paths[0]);
  for (int i = 1; i < count; i++) {
    if (!(fabs(length_s(paths[i]) - first_s) < SAME_LENGTH_S)) return false;
  }
  Attacks* attacks = calloc((size_t)count, sizeof *attacks);
  for (int i = 0; attacks && i < count; i++) read_attacks(paths[i], &attacks[i]);
  int most = 0;
  float lowest_hz = INFINITY;
  float highest_hz = 0;
  for (int i = 0; attacks && i < count; i++) {
    int agreeing = 1;
    for (int other = 0; other < count; other++) {
      agreeing += other != i && agree(&attacks[i], &attacks[other]);
    }
    most = max_int(most, agreeing);
    lowest_hz = fminf(lowest_hz, attacks[i].pitch_hz);
    highest_hz = fmaxf(highest_hz, attacks[i].pitch_hz);
  }
  free(attacks);
  return 2 * most > count && highest_hz > LEAST_PITCH_RATIO * lowest_hz;
}
