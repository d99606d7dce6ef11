// Walks the pulse's slots ahead of time, and gives each expected hit when it is due.
// There is one for each lead in use. Real-time safe.
#pragma once

#include "part/part_forecast.h"

enum { MOST_EXPECTED = 4 * DRUMS };

typedef struct {
  double heard_s;
  Drum drum;
  uint8_t note, velocity;
} Expected;

typedef struct {
  const PartFollower* part;
  double lead_s;
  float sureness;                   ///< the least chance at which a hit is expected
  bool through_breaks;              ///< keep to the usual groove while the drummer is silent
  Place place;                      ///< the next to be decided
  Expected waiting[MOST_EXPECTED];  ///< the soonest last
  int count;
  double last_s[DRUMS];
  Forecast forecasts[DRUMS];  ///< for the place decided last
  double decided_s;           ///< when that place is heard
} HitScheduler;

/// Starts at the first place that it is not too late for.
void hit_scheduler_start(HitScheduler* scheduler, const Pulse* pulse, double now_s);

/// Follows pulse_locate().
void hit_scheduler_move(HitScheduler* scheduler, int64_t beats);

double hit_scheduler_due_s(const HitScheduler* scheduler, const Pulse* pulse);

/// Does what is due. Returns whether that was a hit.
bool hit_scheduler_step(HitScheduler* scheduler, const Pulse* pulse, const Follower* follower,
                        double now_s, Expected* hit);
