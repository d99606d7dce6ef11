// What the drummer can tell the follower. Real-time safe.
#pragma once

#include "song/follower.h"

void command_tap(Follower* follower, double now_s);
void command_beat_one(Follower* follower, double now_s);
void command_scale_tempo(Follower* follower, double factor, double now_s);
void command_stop(Follower* follower);
void command_arm(Follower* follower, double now_s);

/// Counts a song in at its own tempo, if none is playing.
void command_go(Follower* follower, double now_s);

// These two come from the song itself.

/// Ends it. Only a pause from now on, or a count-in, lets another begin.
void command_end(Follower* follower, double now_s);

/// Begins one at a position, to play alone until there are drums.
void command_lead(Follower* follower, Ramp ramp, double now_s);
