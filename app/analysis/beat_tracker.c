#include "app/analysis/beat_tracker.h"

#include <stdlib.h>

#include "app/analysis/line_fit.h"
#include "base/numbers.h"

enum { STEPS_A_SECOND = 100, MOST_PERIODS = 128, REMEMBERED_STEPS = 256 };
enum { NEAR_PERIODS = 6, SMOOTHED_BEATS = 6 };

static const float LEAST_CHANCE = 0.02F;  // that any moment has a beat, whatever is heard
static const float WANDER = 0.015F;       // the usual change of tempo from one beat to the next
static const float JUMP_NATS = 22;        // the cost of a sudden change
static const float PULL_NATS = 10;        // a beat, at a tempo e times the one that was asked for
// What is heard halfway to a beat speaks for it too, or a syncopated passage would draw the run
// over to the off-beats and back.
static const float OFF_BEAT_SHARE = 0.5F;
static const double SMOOTHING_BEATS = 1.3;  // the deviation of the bell that evens the beats out
static const double CLEAR_BEAT_S = 0.012;  // by which that may move a clear one, at a sudden change

// The best run whose last beat is at one step, for each length that the beat before it may have.
typedef struct {
  float nats[MOST_PERIODS];
  int best;
} Runs;

typedef struct {
  int steps, shortest, periods;
  float change_nats[MOST_PERIODS][2 * NEAR_PERIODS + 1];
  float pull_nats[MOST_PERIODS], share[MOST_PERIODS];
  float chances[REMEMBERED_STEPS];
  Runs runs[REMEMBERED_STEPS];
  uint8_t came_from[];  // for each step and period
} BeatSearch;

static BeatSearch* search_new(const Frames* chances, double period_s, double range) {
  const double usual = period_s * STEPS_A_SECOND;
  const int steps = chances->count * STEPS_A_SECOND / FRAMES_A_SECOND;
  const int shortest = (int)(usual / range);
  const int periods = min_int((int)(usual * range) + 1 - shortest, MOST_PERIODS);
  BeatSearch* search = calloc(1, sizeof *search + (size_t)steps * (size_t)periods);
  if (!search) return NULL;
  search->steps = steps;
  search->shortest = shortest;
  search->periods = periods;
  for (int i = 0; i < periods; i++) {
    const float period = (float)(shortest + i);
    const float spread = hypotf(WANDER * period, 0.5F);  // the steps round each beat
    for (int change = -NEAR_PERIODS; change <= NEAR_PERIODS; change++) {
      search->change_nats[i][change + NEAR_PERIODS] = squaref((float)change / spread) / 2;
    }
    search->share[i] = period / (float)usual;
    search->pull_nats[i] = PULL_NATS * squaref(logf(search->share[i]));
  }
  return search;
}

// A beat counts for as long as it lasts, or else the fewest beats would do best in a quiet passage.
static void take_step(BeatSearch* search, int step, float chance) {
  search->chances[step % REMEMBERED_STEPS] = chance;
  Runs* runs = &search->runs[step % REMEMBERED_STEPS];
  runs->best = 0;
  for (int i = 0; i < search->periods; i++) {
    const int earlier = step - search->shortest - i;
    int from = i;
    float nats = 0;
    if (earlier >= 0) {
      const Runs* before = &search->runs[earlier % REMEMBERED_STEPS];
      from = before->best;
      nats = before->nats[from] - JUMP_NATS;
      const int last = min_int(i + NEAR_PERIODS, search->periods - 1);
      for (int j = max_int(i - NEAR_PERIODS, 0); j <= last; j++) {
        const float through = before->nats[j] - search->change_nats[i][j - i + NEAR_PERIODS];
        if (through > nats) from = j, nats = through;
      }
    }
    const float off_beat = search->chances[modulo((step + earlier) / 2, REMEMBERED_STEPS)];
    const float heard_nats = logf(1 + (chance + OFF_BEAT_SHARE * off_beat) / LEAST_CHANCE);
    runs->nats[i] = nats + heard_nats * search->share[i] - search->pull_nats[i];
    search->came_from[(size_t)step * (size_t)search->periods + (size_t)i] = (uint8_t)from;
    if (runs->nats[i] > runs->nats[runs->best]) runs->best = i;
  }
}

static float best_nats(const BeatSearch* search, int step) {
  const Runs* runs = &search->runs[step % REMEMBERED_STEPS];
  return runs->nats[runs->best];
}

static bool trace_back(const BeatSearch* search, const Frames* chances, BeatGrid* grid) {
  int step = search->steps - 1;
  for (int other = max_int(step - search->shortest - search->periods, 0); other < search->steps;
       other++) {
    if (best_nats(search, other) > best_nats(search, step)) step = other;
  }
  for (int i = search->runs[step % REMEMBERED_STEPS].best; step >= 0;) {
    const double time_s = (double)step / STEPS_A_SECOND;
    if (!grid_add(grid, (GridBeat){time_s, 0, chance_near(chances, BEAT_CHANCE, time_s)})) {
      return false;
    }
    const int from = search->came_from[(size_t)step * (size_t)search->periods + (size_t)i];
    step -= search->shortest + i;
    i = from;
  }
  for (int i = 0, j = grid->count - 1; i < j; i++, j--) {
    const GridBeat later = grid->beats[i];
    grid->beats[i] = grid->beats[j];
    grid->beats[j] = later;
  }
  return true;
}

bool track_beats(const Frames* chances, double period_s, double range, BeatGrid* grid) {
  BeatSearch* search = search_new(chances, period_s, range);
  for (int step = 0; search && step < search->steps; step++) {
    take_step(search, step, chance_at(chances, BEAT_CHANCE, (double)step / STEPS_A_SECOND));
  }
  const bool tracked = search && (!search->steps || trace_back(search, chances, grid));
  free(search);
  return tracked;
}

// The centre of the chances within two frames.
static double peak_s(const Frames* chances, double time_s) {
  double sum = LEAST_CHANCE;
  double moment = 0;
  for (int step = -4; step <= 4; step++) {
    const double off_s = (double)step / STEPS_A_SECOND;
    const double weight = squaref(chance_at(chances, BEAT_CHANCE, time_s + off_s));
    sum += weight;
    moment += weight * off_s;
  }
  return time_s + moment / sum;
}

// Where a straight line through the beats nearby puts one.
static double smoothed_s(const BeatGrid* grid, int beat) {
  LineFit fit = {0};
  const int last = min_int(beat + SMOOTHED_BEATS, grid->count - 1);
  for (int i = max_int(beat - SMOOTHED_BEATS, 0); i <= last; i++) {
    const double nearness = exp(-pow((i - beat) / SMOOTHING_BEATS, 2) / 2);
    line_fit_add(&fit, i - beat, grid->beats[i].time_s,
                 nearness * (grid->beats[i].weight + LEAST_CHANCE));
  }
  return line_fit_at(&fit, 0);
}

bool settle_beats(const Frames* chances, BeatGrid* grid) {
  for (int i = 0; i < grid->count; i++) {
    grid->beats[i].time_s = peak_s(chances, peak_s(chances, grid->beats[i].time_s));
  }
  BeatGrid settled = {.is_compound = grid->is_compound};
  for (int i = 0; i < grid->count; i++) {
    GridBeat beat = grid->beats[i];
    const double farthest_s = CLEAR_BEAT_S / (squaref(beat.weight) + LEAST_CHANCE);
    beat.time_s += clamp(smoothed_s(grid, i) - beat.time_s, -farthest_s, farthest_s);
    if (!grid_add(&settled, beat)) break;
  }
  const bool whole = settled.count == grid->count;
  grid_free(grid);
  *grid = settled;
  return whole;
}
