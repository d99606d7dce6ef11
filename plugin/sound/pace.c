#include "sound/pace.h"

#include "base/numbers.h"
#include "sound/vocoder.h"

static const double CATCH_UP = 0.5;  // the share of an error that a hop works off
static const double MOST_BEND = 2;   // a step is at most so many times too long or too short
static const float STRONGER = 2;     // such a rise takes the place of an attack just before it
enum { HALF_WINDOW_HOPS = WINDOW_HOPS / 2 };

Pace pace_make(int hop) {
  return (Pace){.hop = hop, .attack = -WINDOW_HOPS * hop, .last_attack = -WINDOW_HOPS * hop};
}

static bool is_in_both_grains(const Pace* pace, int attack) {
  return attack > 0 && attack < pace->hop;
}

// With an attack in sight, the hops before its grains share out what brings it on time.
static double wanted_step(const Pace* pace, double speed) {
  const double behind = pace->playhead - speed * pace->hop;
  if (pace->attack < pace->hop) return speed * pace->hop + CATCH_UP * behind;
  const double due = (pace->attack - behind) / speed;
  const double hops = fmax(ceil(fmin(due, pace->attack) / pace->hop) - 1, 1);
  return pace->hop + (pace->attack - due) / hops;
}

int pace_step(const Pace* pace, double speed) {
  const double even = speed * pace->hop;
  const bool is_near = fabs(pace->playhead - even) < pace->hop;
  const bool is_in_attack =
      is_in_both_grains(pace, pace->attack) || is_in_both_grains(pace, pace->last_attack);
  const double step = wanted_step(pace, speed);
  if ((is_in_attack && is_near) || fabs(step - pace->hop) < 1) return pace->hop;
  return (int)ceil(
      clamp(round(step), even / MOST_BEND, fmin(even * MOST_BEND, WINDOW_HOPS * pace->hop)));
}

bool pace_pass(Pace* pace, int step, Rise rise) {
  const int gone = -WINDOW_HOPS * pace->hop;
  pace->playhead -= step;
  pace->attack = max_int(pace->attack - step, gone);
  pace->last_attack = max_int(pace->last_attack - step, gone);
  if (rise.strength == 0) return false;
  const int at = HALF_WINDOW_HOPS * pace->hop - rise.ago;
  const bool is_new = at - pace->attack > HALF_WINDOW_HOPS * pace->hop;
  if (!is_new && rise.strength < STRONGER * pace->strength) return false;
  if (is_new) pace->last_attack = pace->attack;
  pace->attack = at;
  pace->strength = rise.strength;
  return is_new;
}
