#include "groove/forecast.h"

#include <string.h>

#include "base/network_layer.h"
#include "groove/tables/tables.h"

#define LAGS 32              // beats that are searched,
enum { CONTEXT_BEATS = 4 };  // and that a match spans
static const uint64_t EVERY_SLOT = 0x0101010101010101U;

// The recent past, and how much it resembles each earlier stretch of the groove.
typedef struct {
  int lags;                               // how many beats back the groove reaches
  uint64_t at[LAGS + CONTEXT_BEATS + 2];  // the hits of the beat that starts on the place, by lag
  uint64_t before[LAGS + CONTEXT_BEATS + 2];  // those of the beat that ends on `known`
  float near[LAGS + 1], far[LAGS + 1];        // resemblance over one beat, and over several
} RecentHits;

static int count_bits(uint64_t bits) { return __builtin_popcountll(bits); }

static uint64_t mask_of(const Groove* groove, int64_t beat) {
  const GrooveBeat* found = groove_beat(groove, beat);
  return found ? found->mask : 0;
}

// The hits of one beat's worth of slots, from any place on.
static uint64_t window_from(const Groove* groove, Place place) {
  const int shift = place_slot(place) * DRUMS;
  const uint64_t first = mask_of(groove, place_beat(place)) >> shift;
  return shift ? first | mask_of(groove, place_beat(place) + 1) << (64 - shift) : first;
}

static float resemblance(int shared, int total) {
  return ((float)shared + 0.5F) / ((float)total + 1);
}

// The hits that the last beats share with those `lag` beats before, against all of their hits.
static void compare(RecentHits* history, const int* hits, int lag) {
  int shared = 0;
  int total = 0;
  for (int i = 0; i < CONTEXT_BEATS; i++) {
    const int both = count_bits(history->before[i] & history->before[i + lag]);
    shared += both;
    total += hits[i] + hits[i + lag] - both;
    if (i == 0) history->near[lag] = resemblance(shared, total);
  }
  history->far[lag] = resemblance(shared, total);
}

static void recall_history(const ForecastQuery* query, RecentHits* history) {
  const Groove* groove = query->groove;
  const int64_t reach = place_beat(query->place) - (groove->newest - groove->count + 1);
  history->lags = (int)(reach < LAGS ? reach : LAGS);
  int hits[COUNT_OF(history->before)];
  for (Place lag = 0; lag < COUNT_OF(history->at); lag++) {
    history->at[lag] = window_from(groove, query->place - lag * SLOTS);
    history->before[lag] = window_from(groove, query->known - (lag + 1) * SLOTS);
    hits[lag] = count_bits(history->before[lag]);
  }
  for (int lag = 1; lag <= history->lags; lag++) compare(history, hits, lag);
}

static float hit_at(const RecentHits* history, int lag, Drum drum) {
  return lag <= history->lags ? (float)(history->at[lag] >> drum & 1) : 0;
}

// The share of earlier beats, `stride` apart, that had the hit, each weighted by how alike the
// playing before it was. Also gives how alike the best of them was.
static float* add_vote(float* input, const RecentHits* history, const float* alike, int stride,
                       Drum drum) {
  float votes = 0;
  float total = 1e-6F;
  float best = 0;
  for (int lag = stride; lag <= history->lags; lag += stride) {
    const float weight = squaref(squaref(alike[lag])) / (1 + (float)lag / 16);
    votes += weight * hit_at(history, lag, drum);
    total += weight;
    best = alike[lag] > best ? alike[lag] : best;
  }
  *input++ = votes / total;
  *input++ = best;
  return input;
}

// Whether this drum has lately done what it did `lag` beats before, and whether it has played more.
static float* add_agreement(float* input, const RecentHits* history, int lag, int beats,
                            uint64_t drums) {
  int shared = 0;
  int now = 0;
  int then = 0;
  for (int i = 0; i < beats; i++) {
    shared += count_bits(history->before[i] & history->before[i + lag] & drums);
    now += count_bits(history->before[i] & drums);
    then += count_bits(history->before[i + lag] & drums);
  }
  *input++ = (float)(then - shared) / (float)(then + 1);
  *input++ = (float)(now - shared) / (float)(now + 1);
  return input;
}

// How a drum is played in this slot of any beat.
static Habit habit_in_any_beat(const ForecastQuery* query, Place place, Drum drum) {
  return groove_habit(query->groove, place, drum, 1);
}

static void describe(const ForecastQuery* query, const RecentHits* history, Drum drum, Habit in_bar,
                     Habit in_beat, float* input) {
  const int bar = query->beats_per_bar;
  const uint64_t own = EVERY_SLOT << drum;
  const int in_the_bar = modulo(place_beat(query->place), bar);
  memset(input, 0, FORECAST_INPUTS * sizeof *input);
  input[drum] = 1;
  input += DRUMS;
  input[place_slot(query->place)] = 1;
  input += SLOTS;
  *input++ = in_the_bar == 0 ? 1 : 0;
  *input++ = in_the_bar == bar - 1 ? 1 : 0;
  *input++ = (float)(in_the_bar % 2);
  *input++ = query->w / 2;
  *input++ = (float)history->lags / LAGS;
  *input++ = history->lags < bar ? 1 : 0;
  *input++ = history->lags < 2 * bar ? 1 : 0;
  *input++ = (float)(query->place - query->known) / 4;

  *input++ = in_bar.share;
  *input++ = in_beat.share;
  *input++ = (float)(in_bar.share > 0 ? in_bar.velocity : in_beat.velocity) / 127;
  for (Place side = -1; side <= 1; side += 2) {
    *input++ = groove_habit(query->groove, query->place + side, drum, bar).share;
  }
  const int lags[] = {1, 2, 3, bar, 2 * bar, 3 * bar, 4 * bar};
  for (int i = 0; i < COUNT_OF(lags); i++) *input++ = hit_at(history, lags[i], drum);
  input = add_vote(input, history, history->near, 1, drum);
  input = add_vote(input, history, history->far, 1, drum);
  input = add_vote(input, history, history->far, bar, drum);
  input = add_agreement(input, history, bar, 1, own);
  input = add_agreement(input, history, bar, CONTEXT_BEATS, own);
  input = add_agreement(input, history, 2 * bar, CONTEXT_BEATS, own);
  input = add_agreement(input, history, bar, 1, UINT64_MAX);

  // What has just been played, by this drum and by any.
  const uint64_t last_half = UINT64_MAX << 32;
  const uint64_t recent = window_from(query->groove, query->place - SLOTS);
  *input++ = (float)(recent >> ((int)SLOT_HALF * DRUMS + (int)drum) & 1);
  *input++ = (float)count_bits(recent & own & UINT64_MAX << 40);
  *input++ = (float)count_bits(history->before[0] & own) / 3;
  *input++ = (float)count_bits(history->before[1] & own) / 3;
  *input++ = (float)count_bits(history->before[0] & EVERY_SLOT << DRUM_TOM) / 2;
  *input++ = (float)count_bits(history->before[0] & EVERY_SLOT << DRUM_SNARE) / 3;
  *input++ = history->before[0] & last_half ? 0 : 1;
  *input++ = history->before[0] ? 0 : 1;
  *input++ = history->before[0] | history->before[1] ? 0 : 1;
  *input = 1;
}

static float network(const float* inputs) {
  float hidden[FORECAST_HIDDEN] = {0};
  layer_apply(hidden, FORECAST_HIDDEN, FORECAST_INPUT[0], inputs, FORECAST_INPUTS);
  float odds = FORECAST_OUTPUT_BIAS[0];
  layer_apply(&odds, 1, FORECAST_OUTPUT, hidden, FORECAST_HIDDEN);
  return 1 / (1 + expf(-odds));
}

void forecast_place(const ForecastQuery* query, Forecast forecasts[DRUMS]) {
  const unsigned played = groove_drums(query->groove, query->place, query->beats_per_bar) |
                          groove_drums(query->groove, query->place, 1);
  RecentHits history;
  if (played) recall_history(query, &history);
  for (Drum drum = 0; drum < DRUMS; drum++) {
    Forecast* forecast = &forecasts[drum];
    forecast->chance = 0;
    if (!(played >> drum & 1)) continue;
    const Habit in_bar = groove_habit(query->groove, query->place, drum, query->beats_per_bar);
    const Habit in_beat = habit_in_any_beat(query, query->place, drum);
    describe(query, &history, drum, in_bar, in_beat, forecast->inputs);
    forecast->chance = network(forecast->inputs);
    forecast->habit = in_bar.share > 0 ? in_bar : in_beat;
    // A few bars say little about timing, so the same slot of the other beats has a say.
    const float evidence = in_bar.share + in_beat.share;
    forecast->habit.late =
        (in_bar.share * in_bar.late + in_beat.share * in_beat.late) / (evidence + 0.1F);
  }
}
