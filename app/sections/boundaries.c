#include "app/sections/boundaries.h"

#include <math.h>
#include <stdlib.h>

#include "base/numbers.h"

enum { PHRASE_BARS = 4, SHORTEST_INTRO_BARS = 2, LONGEST_BARS = 32 };

// What speaks for a boundary, and what it costs. They were chosen on other songs than the
// benchmark's, made in the same way.
static const float CHANGE_WEIGHT = 2;
static const float NEW_CHORDS_WEIGHT = 1.8F;
static const float REPEAT_WEIGHT = 0.6F;
static const float BOUNDARY_PRICE = 0.6F;
static const float ODD_PRICE = 0.25F;   // of a section that is no number of whole phrases
static const float SHORT_PRICE = 0.4F;  // of one under two phrases
static const float LONG_PRICE = 0.03F;  // of each bar over four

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

// How alike the phrase from a bar on is to the one so many bars later.
static float phrases_alike(const BarLikeness* likeness, int bar, int lag) {
  float sum = 0;
  for (int i = bar; i < bar + PHRASE_BARS; i++) sum += bars_alike(likeness, i, i + lag);
  return sum / PHRASE_BARS;
}

// That of a phrase to its nearest repeat. A band repeats itself less exactly than a sequencer.
static float usual_likeness(const BarLikeness* likeness) {
  const int phrases = likeness->count - PHRASE_BARS + 1;
  float sum = 0;
  for (int bar = 0; bar < phrases; bar++) {
    float most = 0;
    for (int lag = -bar; bar + lag < phrases; lag++) {
      if (abs(lag) >= PHRASE_BARS) most = fmaxf(most, phrases_alike(likeness, bar, lag));
    }
    sum += most;
  }
  return fmaxf(sum / (float)phrases, 1e-3F);
}

// Within a section the chords go round, so a phrase near a bar line is like one across it.
static float new_chords_at(const BarLikeness* likeness, int bar, float usual) {
  float most = 0;
  for (int lag = PHRASE_BARS; lag <= 2 * PHRASE_BARS; lag += PHRASE_BARS) {
    for (int first = bar - lag; first <= bar - PHRASE_BARS; first += PHRASE_BARS) {
      most = fmaxf(most, phrases_alike(likeness, first, lag));
    }
  }
  return fmaxf(1 - most / usual, 0);
}

// A phrase on one side comes again somewhere, but never along with the one on the other side.
static float repeat_at(const BarLikeness* likeness, int bar) {
  float either = 0;
  float both = 0;
  for (int lag = -bar; bar + lag <= likeness->count; lag++) {
    if (abs(lag) < PHRASE_BARS) continue;
    const float before = phrases_alike(likeness, bar - PHRASE_BARS, lag);
    const float after = phrases_alike(likeness, bar, lag);
    either = fmaxf(either, fmaxf(before, after));
    both = fmaxf(both, (before + after) / 2);
  }
  return either - both;
}

static float length_price(int bars, bool is_outer) {
  const float odd = bars % PHRASE_BARS == 0 ? 0 : bars % 2 == 0 ? ODD_PRICE : 1.5F * ODD_PRICE;
  const float size =
      bars < 2 * PHRASE_BARS ? SHORT_PRICE : LONG_PRICE * (float)max_int(bars - 4 * PHRASE_BARS, 0);
  return (is_outer ? 0.4F : 1) * (odd + size);
}

void boundaries_find(const BarLikeness* likeness, bool begins[MOST_PROPOSED_BARS]) {
  const int count = likeness->count;
  const float usual = usual_likeness(likeness);
  float best[MOST_PROPOSED_BARS + 1] = {0};
  int from[MOST_PROPOSED_BARS + 1] = {0};
  for (int end = 1; end <= count; end++) {
    best[end] = -INFINITY;
    for (int first = max_int(end - LONGEST_BARS, 0);
         first <= end - (first ? PHRASE_BARS : SHORTEST_INTRO_BARS); first++) {
      const float score = best[first] - length_price(end - first, !first || end == count);
      if (score <= best[end]) continue;
      best[end] = score;
      from[end] = first;
    }
    if (end == count) break;
    best[end] += CHANGE_WEIGHT * change_at(likeness, end) +
                 NEW_CHORDS_WEIGHT * new_chords_at(likeness, end, usual) +
                 REPEAT_WEIGHT * repeat_at(likeness, end) - BOUNDARY_PRICE;
  }
  for (int bar = from[count]; bar > 0; bar = from[bar]) begins[bar] = true;
}
