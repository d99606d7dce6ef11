// The output integrator: the one pulse that every player reads. Real-time safe.
//
// It moves in ticks, 24 to a beat, and steers toward the follower's belief only by bending the
// length of the next tick a little. So it cannot run backwards, double a beat or burst.
// Its times are those at which things should be heard; whoever reads it takes off their own lead.
#pragma once

#include "track/grid.h"

enum { TICKS_A_BEAT = 24, REMEMBERED_TICKS = 64 };

/// What a tick means in the song.
typedef struct {
  int64_t beat;  ///< from the song's first downbeat; negative before it
  int tick;      ///< within the beat
} SongTime;

typedef struct {
  bool running;
  int64_t next;   ///< the number of the coming tick; multiples of TICKS_A_BEAT are beats
  int64_t first;  ///< the number of the first
  double next_s;
  double tick_s;       ///< the length of the last tick
  double even_tick_s;  ///< the length of a tick at the believed tempo
  int64_t to_belief;   ///< add to one of its beats to get the belief's number for that beat
  int64_t to_song;     ///< and to get the song's
  double past_s[REMEMBERED_TICKS];
} Pulse;

/// Starts on the belief's first tick at or after `heard_s`.
void pulse_start(Pulse* pulse, Ramp belief, int beats_per_bar, double heard_s);

/// Gives the coming tick, and plans the one after it.
SongTime pulse_tick(Pulse* pulse, Ramp belief, int beats_per_bar);

/// Moves the whole pulse later.
void pulse_shift(Pulse* pulse, double seconds);

SongTime pulse_song_time(const Pulse* pulse, int64_t tick);

/// When a position, in the pulse's beats, is heard: from memory, or at the believed tempo.
double pulse_time_of(const Pulse* pulse, double position);

/// The inverse of pulse_time_of().
double pulse_position_at(const Pulse* pulse, double heard_s);
