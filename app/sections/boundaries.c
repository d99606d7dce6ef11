#include "app/sections/boundaries.h"

#include <math.h>

#include "base/numbers.h"

enum { PHRASE_BARS = 4, SHORTEST_BARS = 2, LONGEST_BARS = 32 };
static const float CHANGE_WEIGHT = 1.5F, REPEAT_WEIGHT = 1;
static const float BOUNDARY_PRICE = 0.62F;

// How much more alike the sound is on each side of a bar line than across it.
static float change_at(const BarLikeness* likeness, int bar) {
  float sums[2] = {0};
  int counts[2] = {0};
  const int first = max_int(bar - PHRASE_BARS, 0);
  const int end = min_int(bar + PHRASE_BARS, likeness->count);
  for (int a = first; a < end; a++) {
    for (int b = a + 1; b < end; b++) {
      const bool is_across = a < bar && b >= bar;
      sums[is_across] += likeness->timbre[a * likeness->count + b];
      counts[is_across]++;
    }
  }
  return counts[0] && counts[1] ? sums[0] / (float)counts[0] - sums[1] / (float)counts[1] : 0;
}

// The most by which a phrase on one side comes again somewhere, while the one on the other does
// not. A phrase that is only repeated at once is no section.
static float repeat_at(const BarLikeness* likeness, int bar) {
  float most[2] = {0};
  for (int lag = -bar; bar + lag <= likeness->count; lag++) {
    float before = 0;
    float after = 0;
    if (lag > -2 * PHRASE_BARS - 1 && lag < 2 * PHRASE_BARS + 1) continue;
    float least[2] = {1, 1};
    for (int i = 0; i < PHRASE_BARS; i++) {
      const float earlier = bars_alike(likeness, bar - 1 - i, bar - 1 - i + lag);
      const float later = bars_alike(likeness, bar + i, bar + i + lag);
      before += earlier / PHRASE_BARS;
      after += later / PHRASE_BARS;
      least[0] = fminf(least[0], earlier);
      least[1] = fminf(least[1], later);
    }
    most[0] = fmaxf(most[0], least[0] * (before - after));
    most[1] = fmaxf(most[1], least[1] * (after - before));
  }
  return (most[0] + most[1]) / 2;
}

static float length_price(int bars, bool is_outer) {
  const float odd = bars % PHRASE_BARS == 0 ? 0 : bars % 2 == 0 ? 0.25F : 0.4F;
  const float size =
      bars < 2 * PHRASE_BARS ? 0.2F : 0.03F * (float)max_int(bars - 4 * PHRASE_BARS, 0);
  return (is_outer ? 0.4F : 1) * (odd + size);
}

void boundaries_find(const BarLikeness* likeness, bool begins[MOST_PROPOSED_BARS]) {
  const int count = likeness->count;
  float best[MOST_PROPOSED_BARS + 1] = {0};
  int from[MOST_PROPOSED_BARS + 1] = {0};
  for (int end = 1; end <= count; end++) {
    best[end] = -INFINITY;
    for (int first = max_int(end - LONGEST_BARS, 0); first <= end - SHORTEST_BARS; first++) {
      const float score = best[first] - length_price(end - first, !first || end == count);
      if (score <= best[end]) continue;
      best[end] = score;
      from[end] = first;
    }
    if (end == count) break;
    best[end] += CHANGE_WEIGHT * change_at(likeness, end) +
                 REPEAT_WEIGHT * repeat_at(likeness, end) - BOUNDARY_PRICE;
  }
  for (int bar = from[count]; bar > 0; bar = from[bar]) begins[bar] = true;
}
