#include "app/analysis/bar_finder.h"

#include <stdlib.h>

#include "app/analysis/beat_network.h"
#include "base/numbers.h"

enum { SHORTEST_METER = 2, LONGEST_METER = 7, METERS = LONGEST_METER + 1 - SHORTEST_METER };
enum { STATES = METERS * LONGEST_METER };

// What each bar of a meter costs, in simple time and in compound. Most songs are in four, and
// 2/4 is written as that.
static const float BAR_NATS[2][METERS] = {{INFINITY, 0.3F, 0, 1, 2, 1}, {0.2F, 2, 0, 9, 9, 9}};
static const float ODD_BAR_NATS = 16;    // more than a few bars of misleading accents add up to
static const float NEW_METER_NATS = 25;  // rarer still
static const float LEAST_SHARE =
    0.03F;  // the network is never surer than this of a downbeat, or none

// What misleads it in one bar does so in the next too, so only this share of its evidence is new.
static const float FRESH_SHARE = 0.55F;

// A state is a meter and a place in its bar.
static int state_of(int meter, int place) {
  return (meter - SHORTEST_METER) * LONGEST_METER + place;
}
static int meter_of(int state) { return SHORTEST_METER + state / LONGEST_METER; }
static int place_of(int state) { return state % LONGEST_METER; }

// What it costs to end the bar at a state, and begin one of a meter.
static float bar_line_nats(int state, int meter, bool is_compound) {
  const bool is_odd = place_of(state) + 1 < meter_of(state);
  return (is_odd ? ODD_BAR_NATS : 0) + (meter == meter_of(state) ? 0 : NEW_METER_NATS) +
         BAR_NATS[is_compound][meter - SHORTEST_METER];
}

static void take_beat(double nats[STATES], float downbeat_nats, bool is_compound,
                      uint8_t came_from[STATES]) {
  double next[STATES];
  for (int state = 0; state < STATES; state++) {
    const int place = place_of(state);
    next[state] = place && place < meter_of(state) ? nats[state - 1] : -INFINITY;
    came_from[state] = (uint8_t)(state - 1);
    for (int before = 0; !place && before < STATES; before++) {
      const double through =
          nats[before] - bar_line_nats(before, meter_of(state), is_compound) + downbeat_nats;
      if (through <= next[state]) continue;
      next[state] = through;
      came_from[state] = (uint8_t)before;
    }
  }
  for (int state = 0; state < STATES; state++) nats[state] = next[state];
}

bool find_bars(BeatGrid* grid, const float* downbeat_nats, double* nats) {
  uint8_t(*came_from)[STATES] = calloc((size_t)grid->count + 1, sizeof *came_from);
  if (!came_from) return false;
  double best[STATES];
  for (int state = 0; state < STATES; state++) {
    best[state] = place_of(state) < meter_of(state) ? 0 : -INFINITY;
  }
  for (int i = 0; i < grid->count; i++) {
    take_beat(best, downbeat_nats[i], grid->is_compound, came_from[i]);
  }
  int state = state_of(4, 0);
  for (int other = 0; other < STATES; other++) state = best[other] > best[state] ? other : state;
  *nats = best[state];
  for (int i = grid->count - 1; i >= 0; state = came_from[i--][state]) {
    grid->beats[i].place = place_of(state);
  }
  free((void*)came_from);
  return true;
}

// Where no beat is heard, one in four is a downbeat.
float downbeat_nats_at(const Frames* chances, double time_s) {
  const float beat = chance_near(chances, BEAT_CHANCE, time_s) + 4 * LEAST_SHARE;
  const float downbeat = chance_near(chances, DOWNBEAT_CHANCE, time_s) + LEAST_SHARE;
  const float share = fminf(downbeat / beat, 1 - LEAST_SHARE);
  return logf(3 * share / (1 - share));
}

bool find_bars_in_music(BeatGrid* grid, const Frames* chances, float first_nats, double* nats) {
  float* evidence = calloc((size_t)grid->count, sizeof *evidence);
  for (int i = 0; evidence && i < grid->count; i++) {
    evidence[i] =
        FRESH_SHARE * downbeat_nats_at(chances, grid->beats[i].time_s) + (i ? 0 : first_nats);
  }
  const bool found = evidence && find_bars(grid, evidence, nats);
  free(evidence);
  return found;
}
