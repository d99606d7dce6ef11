#include "system/wall_clock.h"

#include <math.h>
#include <stdbool.h>
#include <time.h>

// A host can be woken late but never early, so an early call is believed and a late one doubted.
static const double EARLY_GAIN = 0.5;
static const double LATE_GAIN = 0.02;
static const double JUMP_S = 0.008;  // later than this,
enum { JUMP_BLOCKS = 2 };  // for this many blocks in a row, is a dropout and no late wake-up

double wall_now_s(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void wall_clock_sync(WallClock* clock, double now_s, double start_s, double length_s) {
  const double late_s = now_s - (clock->origin_s + start_s);
  // Ardour splits a cycle at automation points, and runs the parts back to back.
  const bool same_cycle =
      late_s < 0 && late_s > -0.25 && now_s - clock->called_s < fmax(clock->length_s / 4, 2e-4);
  clock->called_s = now_s;
  clock->length_s = length_s;
  if (same_cycle) return;
  clock->late_blocks = late_s > JUMP_S ? clock->late_blocks + 1 : 0;
  const bool jumped =
      late_s < -JUMP_S || late_s > JUMP_S + length_s || clock->late_blocks >= JUMP_BLOCKS;
  clock->origin_s += late_s * (jumped ? 1 : late_s < 0 ? EARLY_GAIN : LATE_GAIN);
}
