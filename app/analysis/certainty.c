#include "app/analysis/certainty.h"

#include "app/analysis/beat_network.h"
#include "base/numbers.h"

enum { RECENT_BEATS = 8, SLIP_BEATS = 4 };

static const double FAINTEST_CHANCE = 0.12;  // speech has less, on the best grid that there is
static const double SURE_CLARITY = 0.45;     // the mean of its beats
static const double LEAST_CLARITY = 0.12;    // the mean of recent beats, or the passage is unclear
static const double MOST_UNCLEAR = 0.1;      // the share of beats in such passages
static const double LEAST_SLIP = 0.14;       // of a beat: more than a band's own unevenness
static const double NEAR_BEATS = 0.1;        // so a swung eighth is not an off-beat

// How much likelier a beat is than the likeliest moment before the next.
static double clarity(const Frames* chances, const BeatGrid* grid, int beat) {
  static const double BETWEEN[] = {1 / 4.0, 1 / 3.0, 1 / 2.0, 2 / 3.0, 3 / 4.0};
  float rival = 0;
  for (int i = 0; i < COUNT_OF(BETWEEN); i++) {
    rival = fmaxf(rival, chance_near(chances, BEAT_CHANCE, grid_time_s(grid, beat + BETWEEN[i])));
  }
  return chance_near(chances, BEAT_CHANCE, grid->beats[beat].time_s) - rival;
}

static bool is_clear(const Frames* chances, const BeatGrid* grid) {
  double sum = 0;
  double recent = 0;
  int unclear = 0;
  for (int i = 0; i < grid->count; i++) {
    const double clear = clarity(chances, grid, i);
    sum += clear;
    recent += (clear - recent) / min_int(i + 1, RECENT_BEATS);
    unclear += recent < LEAST_CLARITY;
  }
  return sum > SURE_CLARITY * grid->count && unclear < MOST_UNCLEAR * grid->count;
}

// Where it has lost the beat and found another, a few beats are longer than those on both sides of
// them, or shorter. In a slowing they lie in between.
static bool slips(const BeatGrid* grid) {
  for (int first = 0; first + 3 * SLIP_BEATS < grid->count; first++) {
    double lengths_s[3];
    for (int i = 0, beat = first; i < COUNT_OF(lengths_s); i++, beat += SLIP_BEATS) {
      lengths_s[i] = grid->beats[beat + SLIP_BEATS].time_s - grid->beats[beat].time_s;
    }
    const double between_s =
        clamp(lengths_s[1], fmin(lengths_s[0], lengths_s[2]), fmax(lengths_s[0], lengths_s[2]));
    if (fabs(lengths_s[1] / between_s - 1) * SLIP_BEATS > LEAST_SLIP) return true;
  }
  return false;
}

// Music seldom does, and a grid that is half a beat out can be as clear as the right one.
static bool begins_off_the_beat(const BeatGrid* grid, double begins_s) {
  return fabs(wrap(grid_position(grid, begins_s) - 0.5, 1)) < NEAR_BEATS;
}

Certainty certainty_of(const BeatGrid* grid, const Frames* chances, double begins_s) {
  double heard = 0;
  for (int i = 0; i < grid->count; i++) heard += grid->beats[i].weight;
  if (heard <= FAINTEST_CHANCE * grid->count) return BEAT_NONE;
  const bool is_sure =
      is_clear(chances, grid) && !slips(grid) && !begins_off_the_beat(grid, begins_s);
  return is_sure ? BEAT_SURE : BEAT_UNSURE;
}
