// Keeps another program's own clock on the pulse, when all that it takes is a tempo and "this is
// one". The second restarts its clips, so it is kept for when the tempo cannot do. Real-time safe.
#pragma once

#include "form/chart.h"
#include "play/cue.h"

/// Starts zeroed.
typedef struct {
  bool synced;  ///< since the song began, or last moved to another beat of the bar
  Ramp ramp;    ///< where the other clock is, by what it has been sent
} ClockSteering;

/// Follows pulse_locate().
void clock_steering_move(ClockSteering* steering, int64_t beats, const Chart* chart);

/// To be called on each beat. `pulse` has that beat's time and position, and the present tempo.
void clock_steering_beat(ClockSteering* steering, CueSink sink, Ramp pulse, const Chart* chart);
