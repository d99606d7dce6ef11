// How a song starts, or takes up the drums again after a rest or a break: by a count-in, or by
// locking on to the playing. Real-time safe.
#pragma once

#include "song/follower.h"

/// Acts on what a stroke says about a count-in. Returns whether that used the stroke up.
bool starting_hear_count(Follower* follower, const Stroke* stroke);

/// What the readings are to agree with while there is no pulse.
SwitchCost starting_switch_cost(const Follower* follower, double now_s);

/// While there is no pulse: takes up the chosen reading's beat, if it has earned that.
void starting_try_lock(Follower* follower, const Choice* choice);

/// While the song plays alone: follows again, if the drums have come in.
void starting_try_return(Follower* follower, const Choice* choice);
