#include "app/rehearse/patterns.h"

#include <stdlib.h>

static void strike(BeatPattern* patterns, int count, int64_t point, const Stroke* stroke,
                   double share) {
  if (point < 0 || point >= (int64_t)count * PATTERN_POINTS) return;
  float* of = patterns[point / PATTERN_POINTS].of[point % PATTERN_POINTS];
  for (int voice = 0; voice < VOICES; voice++) {
    of[voice] += (float)share * fminf((float)stroke->accent[voice] / USUAL_ACCENT, 1);
  }
}

// A stroke is shared between the two points beside it, unless it is only a little off a beat.
BeatPattern* patterns_of(const DrumTake* take, const TakeBeats* beats) {
  const int count = beats->grid.count;
  BeatPattern* patterns = calloc((size_t)count, sizeof *patterns);
  for (int i = beats->first; patterns && i < beats->end; i++) {
    const double position = grid_position(&beats->grid, take->strokes[i].time_s);
    const double point =
        PATTERN_POINTS * (fabs(wrap(position, 1)) < 0.1 ? round(position) : position);
    const double later = point - floor(point);
    strike(patterns, count, (int64_t)floor(point), &take->strokes[i], 1 - later);
    strike(patterns, count, (int64_t)floor(point) + 1, &take->strokes[i], later);
  }
  return patterns;
}

float patterns_product(const BeatPattern* a, const BeatPattern* b, const float weights[VOICES]) {
  float sum = 0;
  for (int point = 0; point < PATTERN_POINTS; point++) {
    for (int voice = 0; voice < VOICES; voice++) {
      sum += weights[voice] * a->of[point][voice] * b->of[point][voice];
    }
  }
  return sum;
}

void pattern_add(BeatPattern* sum, const BeatPattern* more, float weight) {
  for (int point = 0; point < PATTERN_POINTS; point++) {
    for (int voice = 0; voice < VOICES; voice++) {
      sum->of[point][voice] += weight * more->of[point][voice];
    }
  }
}

bool pattern_is_silent(const BeatPattern* pattern) {
  for (int point = 0; point < PATTERN_POINTS; point++) {
    for (int voice = 0; voice < VOICES; voice++) {
      if (pattern->of[point][voice] > 0) return false;
    }
  }
  return true;
}
