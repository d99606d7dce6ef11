// The output integrator: the one pulse, and the one position in the song, that every player reads.
// Real-time safe.
//
// It moves in ticks, 24 to a beat, and steers toward the follower's belief only by bending the
// length of the next tick a little. So it cannot run backwards, double a beat or burst.
// Its times are those at which things should be heard; whoever reads it takes off their own lead.
#pragma once

#include "form/chart.h"

enum { REMEMBERED_TICKS = 64 };

typedef struct {
  bool running;
  int64_t next;   ///< the position of the coming tick, in ticks
  int64_t given;  ///< how many it has given
  double next_s;
  double tick_s;       ///< the length of the last tick
  double even_tick_s;  ///< the length of a tick at the believed tempo
  double past_s[REMEMBERED_TICKS];
} Pulse;

/// Starts on the belief's first tick at or after `heard_s`.
void pulse_start(Pulse* pulse, Ramp belief, double heard_s);

/// Takes the belief's number for the present beat. Returns how many beats further on that is:
/// whoever holds a position must add them.
int64_t pulse_locate(Pulse* pulse, Ramp belief);

/// Gives the coming tick, and plans the one after it.
int64_t pulse_tick(Pulse* pulse, Ramp belief);

/// A running pulse as it will be a moment from now, if the belief stays as it is.
Pulse pulse_foreseen(const Pulse* pulse, Ramp belief, double heard_s);

/// Moves the whole pulse later.
void pulse_shift(Pulse* pulse, double seconds);

/// When a position is heard: from memory, or at the believed tempo.
double pulse_time_of(const Pulse* pulse, double position);

/// The inverse of pulse_time_of().
double pulse_position_at(const Pulse* pulse, double heard_s);
