#include "app/rehearse/meter_search.h"

#include <stdlib.h>

// What another meter must gain on four, in nats of the followed reading.
static const float OTHER_METER_PRICE = 2.5F;
static const float VERDICT_SHARE = 0.25F;  // the judge has heard little but four,
static const float CROSS_SHARE = 0.8F;     // yet only it can tell a shuffle from a quick three

// By how much bars of one length must be more alike than those of another, as correlations.
static const float SOME_CONTRAST = 0.08F, PLAIN_CONTRAST = 0.3F;

// A quicker beat in threes is an eighth note if no cymbal divides it, and any beat is above these.
static const double WALTZ_BPM = 130, SIX_FOUR_BPM = 100, ODD_QUARTERS_BPM = 200;
static const float DIVIDED_SHARE = 0.2F;

enum { LONGEST_LAG = 24, FEWEST_BARS = 6 };
static const float WEIGHTS[VOICES] = {1, 1, 0.5F, 0.7F, 0.5F, 0.5F, 0.5F, 0.5F};

// How the playing repeats. What is the same in every beat is left out.
typedef struct {
  int beats;
  float alike[LONGEST_LAG + 1];  // by the beats between
  float alike_at_one_and_a_half;
  BeatPattern mean;
} Repeats;

static float product_at(const BeatPattern* patterns, int count, int lag) {
  float sum = 0;
  for (int i = lag; i < count; i++) {
    sum += patterns_product(&patterns[i], &patterns[i - lag], WEIGHTS);
  }
  return sum / (float)max_int(count - lag, 1);
}

// Of the drums alone, with nothing left out.
static float alike_at_one_and_a_half(const BeatPattern* patterns, int count) {
  float both = 0;
  float own = 1e-6F;
  for (int point = 0; point < (count - 2) * PATTERN_POINTS; point++) {
    const int later = point + 3 * PATTERN_POINTS / 2;
    for (Voice voice = VOICE_KICK; voice <= VOICE_SNARE; voice++) {
      const float here = patterns[point / PATTERN_POINTS].of[point % PATTERN_POINTS][voice];
      both += here * patterns[later / PATTERN_POINTS].of[later % PATTERN_POINTS][voice];
      own += here * here;
    }
  }
  return both / own;
}

// With no beats or no memory, nothing repeats.
static Repeats repeats_of(const DrumTake* take, const TakeBeats* beats) {
  const int count = beats->grid.count;
  BeatPattern* patterns = count ? patterns_of(take, beats) : NULL;
  if (!patterns) return (Repeats){0};
  Repeats repeats = {.beats = count,
                     .alike_at_one_and_a_half = alike_at_one_and_a_half(patterns, count)};
  for (int i = 0; i < count; i++) pattern_add(&repeats.mean, &patterns[i], 1 / (float)count);
  for (int i = 0; i < count; i++) pattern_add(&patterns[i], &repeats.mean, -1);
  const float spread = product_at(patterns, count, 0) + 1e-6F;
  for (int lag = 1; lag <= LONGEST_LAG; lag++) {
    repeats.alike[lag] = product_at(patterns, count, lag) / spread;
  }
  free(patterns);
  return repeats;
}

// At whole bars of one meter that are not whole bars of another.
static float mean_alike(const Repeats* repeats, int meter, int other) {
  float sum = 0;
  int count = 0;
  for (int lag = meter; lag <= min_int(LONGEST_LAG, repeats->beats / 2); lag += meter) {
    if (lag % other) sum += repeats->alike[lag], count++;
  }
  return sum / (float)max_int(count, 1);
}

static float contrast(const Repeats* repeats, int meter, int other) {
  if (repeats->beats < FEWEST_BARS * meter) return 0;
  return mean_alike(repeats, meter, other) - mean_alike(repeats, other, meter);
}

int meter_against(const DrumTake* take, const TakeBeats* beats, int meter) {
  static const int METERS[] = {4, 3, 5, 7};
  const Repeats repeats = repeats_of(take, beats);
  for (int i = 0; i < COUNT_OF(METERS); i++) {
    const bool is_related = !(meter % METERS[i]) || !(METERS[i] % meter);
    if (!is_related && contrast(&repeats, METERS[i], meter) > PLAIN_CONTRAST) return METERS[i];
  }
  return 0;
}

static float gain_on_four(const TakeBeats* other, const TakeBeats* four) {
  const double ratio = grid_bpm(&other->grid) / grid_bpm(&four->grid);
  const bool is_cross = fabs(ratio / 1.5 - 1) < 0.03 || fabs(ratio / 0.75 - 1) < 0.03;
  return other->lead - four->lead +
         (is_cross ? CROSS_SHARE : VERDICT_SHARE) * (other->verdict - four->verdict);
}

static bool halve_beats(BeatGrid* grid) {
  BeatGrid halved = {0};
  bool made = true;
  for (int i = 0; made && i < 2 * grid->count; i++) {
    made = grid_add(&halved, (GridBeat){grid_time_s(grid, i / 2.0), 0, grid->beats[i / 2].weight});
  }
  grid_free(grid);
  *grid = halved;
  return made;
}

static bool has_divided_beat(const Repeats* repeats) {
  float on = 0;
  float between = 0;
  for (int point = 0; point < PATTERN_POINTS; point++) {
    const float* of = repeats->mean.of[point];
    *(point ? &between : &on) += of[VOICE_HAT] + of[VOICE_RIDE];
  }
  return between >= DIVIDED_SHARE * on;
}

// 3/4 and 6/8 may sound the same. It is 6/8 if two groups of three differ, or if the cymbal's own
// strokes are what is grouped, since those are eighth notes. A counted beat stays the beat.
static bool spell(const DrumTake* take, TakeBeats* beats, bool keeps_quarters, Signature* meter) {
  const Repeats repeats = repeats_of(take, beats);
  const double bpm = grid_bpm(&beats->grid);
  if (meter->count % 3 == 0) {
    meter->count = repeats.alike[6] - repeats.alike[3] > PLAIN_CONTRAST ? 6 : 3;
  }
  if (keeps_quarters || meter->count == 4) return true;
  if (meter->count != 3) {
    meter->unit = bpm > (meter->count == 6 ? SIX_FOUR_BPM : ODD_QUARTERS_BPM) ? 8 : 4;
    return true;
  }
  const bool is_halved =
      !beats->is_counted && bpm < SIX_FOUR_BPM && repeats.alike_at_one_and_a_half > 0.5F;
  if (is_halved || (bpm > WALTZ_BPM && !has_divided_beat(&repeats))) *meter = (Signature){6, 8};
  return !is_halved || halve_beats(&beats->grid);
}

bool meter_search(const DrumTake* take, Expectation expected, TakeBeats* beats, Signature* meter) {
  static const int OTHERS[] = {3, 6, 5, 7};
  expected.chart.beats_per_bar = USUAL_METER;
  *meter = (Signature){USUAL_METER, 4};
  bool found = take_beats_find(take, &expected, beats);
  if (!found || !beats->grid.count) return found;
  TakeBeats four = *beats;
  float best = OTHER_METER_PRICE;
  for (int i = 0; found && i < COUNT_OF(OTHERS); i++) {
    TakeBeats other = {0};
    expected.chart.beats_per_bar = OTHERS[i];
    found = take_beats_find(take, &expected, &other);
    const Repeats repeats = repeats_of(take, &other);
    if (contrast(&repeats, OTHERS[i], USUAL_METER) > SOME_CONTRAST &&
        gain_on_four(&other, &four) > best) {
      best = gain_on_four(&other, &four);
      if (meter->count != USUAL_METER) grid_free(&beats->grid);
      *beats = other;
      meter->count = OTHERS[i];
    } else {
      grid_free(&other.grid);
    }
  }
  if (meter->count != USUAL_METER) grid_free(&four.grid);
  return found && spell(take, beats, expected.keeps_quarters, meter);
}
