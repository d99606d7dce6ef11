#include "app/sections/bar_likeness.h"

#include <math.h>
#include <stdlib.h>

#include "base/numbers.h"

enum { HALVES = 2, NOTES = HALVES * TONE_LEVELS };
static const float RANGE = 1e-3F;  // a band's power counts down to this share of the song's usual
static const float LEAST_SPREAD_DB = 2;  // in a band that hardly changes, a change is no news
static const float TIMBRE_SHARE = 0.3F;

typedef struct {
  float notes[NOTES];
  float levels[LEVEL_BANDS];
} BarSound;

static BarSound sound_of(const Frames* tones, double from_s, double to_s) {
  BarSound sound = {0};
  const int first = clamp_int((int)lround(from_s * FRAMES_A_SECOND), 0, tones->count);
  const int end = clamp_int((int)lround(to_s * FRAMES_A_SECOND), first, tones->count);
  for (int frame = first; frame < end; frame++) {
    const float* row = frames_row(tones, frame);
    const int half = HALVES * (frame - first) / (end - first);
    for (int i = 0; i < TONE_LEVELS; i++) sound.notes[half * TONE_LEVELS + i] += row[i];
    for (int i = 0; i < LEVEL_BANDS; i++) {
      sound.levels[i] += row[TONE_LEVELS + i] / (float)(end - first);
    }
  }
  return sound;
}

static void make_unit(float* values, int count) {
  float power = 0;
  for (int i = 0; i < count; i++) power += squaref(values[i]);
  for (int i = 0; power > 0 && i < count; i++) values[i] /= sqrtf(power);
}

// What all bars share is the song's key, and tells none from another.
static void weigh_notes(BarSound* bars, int count) {
  float usual[NOTES] = {0};
  for (BarSound* bar = bars; bar < bars + count; bar++) {
    for (int i = 0; i < NOTES; i += SEMITONES) make_unit(bar->notes + i, SEMITONES);
    for (int i = 0; i < NOTES; i++) usual[i] += bar->notes[i] / (float)count;
  }
  for (BarSound* bar = bars; bar < bars + count; bar++) {
    for (int i = 0; i < NOTES; i++) bar->notes[i] -= usual[i];
    make_unit(bar->notes, NOTES);
  }
}

// Leaves each band in units of its own spread.
static void weigh_levels(BarSound* bars, int count, float* level_db) {
  for (int band = 0; band < LEVEL_BANDS; band++) {
    float usual = 1e-12F;
    float mean = 0;
    float spread = squaref(LEAST_SPREAD_DB);
    for (int i = 0; i < count; i++) usual += bars[i].levels[band] / (float)count;
    for (int i = 0; i < count; i++) {
      bars[i].levels[band] = 10 * log10f(bars[i].levels[band] / usual + RANGE);
      mean += bars[i].levels[band] / (float)count;
    }
    for (int i = 0; i < count; i++) spread += squaref(bars[i].levels[band] - mean) / (float)count;
    for (int i = 0; i < count; i++) {
      level_db[i] += (bars[i].levels[band] - mean) / LEVEL_BANDS;
      bars[i].levels[band] = (bars[i].levels[band] - mean) / sqrtf(spread);
    }
  }
}

bool bar_likeness_find(const Frames* tones, const double* lines_s, int count,
                       BarLikeness* likeness) {
  const size_t size = (size_t)count;
  BarSound* bars = calloc(size, sizeof *bars);
  *likeness = (BarLikeness){count, calloc(size * size, sizeof(float)),
                            calloc(size * size, sizeof(float)), calloc(size, sizeof(float))};
  const bool has_room = bars && likeness->harmony && likeness->timbre && likeness->level_db;
  for (int i = 0; has_room && i < count; i++) bars[i] = sound_of(tones, lines_s[i], lines_s[i + 1]);
  if (has_room) weigh_notes(bars, count);
  if (has_room) weigh_levels(bars, count, likeness->level_db);
  for (size_t pair = 0; has_room && pair < size * size; pair++) {
    const BarSound* a = &bars[pair / size];
    const BarSound* b = &bars[pair % size];
    float shared = 0;
    float apart = 0;
    for (int i = 0; i < NOTES; i++) shared += a->notes[i] * b->notes[i];
    for (int i = 0; i < LEVEL_BANDS; i++) {
      apart += squaref(a->levels[i] - b->levels[i]) / LEVEL_BANDS;
    }
    likeness->harmony[pair] = squaref(fmaxf(shared, 0));
    likeness->timbre[pair] = expf(-2 * apart);
  }
  free(bars);
  return has_room;
}

void bar_likeness_free(BarLikeness* likeness) {
  free(likeness->harmony);
  free(likeness->timbre);
  free(likeness->level_db);
}

float bars_alike(const BarLikeness* likeness, int a, int b) {
  if (a < 0 || b < 0 || a >= likeness->count || b >= likeness->count) return 0;
  const int pair = a * likeness->count + b;
  return blend(likeness->harmony[pair], likeness->timbre[pair], TIMBRE_SHARE);
}
