// Reads the pulse with a lead of its own, and cues visuals. Real-time safe.
#pragma once

#include "play/clock_steering.h"
#include "play/hit_scheduler.h"

typedef struct {
  bool active;
  bool started;            ///< the start has been cued
  HitScheduler scheduler;  ///< holds the lead
  int64_t half_beat;       ///< the tick of the next
  double frame_s;          ///< when the phases are next sent
  double position;         ///< the last that was sent, which the next never falls behind
  int section;             ///< the last that was announced, or -1
  ClockSteering steering;
} Visuals;

void visuals_start(Visuals* visuals, const Pulse* pulse, const Chart* chart, double now_s);
void visuals_stop(Visuals* visuals, CueSink sink);

/// Follows pulse_locate().
void visuals_move(Visuals* visuals, int64_t beats, const Chart* chart);

/// For a receiver that has not been listening.
static inline void visuals_resync(Visuals* visuals) { visuals->steering.synced = false; }

double visuals_due_s(const Visuals* visuals, const Pulse* pulse);
void visuals_step(Visuals* visuals, const Pulse* pulse, const Follower* follower, CueSink sink,
                  double now_s);
