// What the drummer can tell the follower. Real-time safe.
#pragma once

#include "song/follower.h"

void follower_tap(Follower* follower, double now_s);
void follower_beat_one(Follower* follower, double now_s);
void follower_scale_tempo(Follower* follower, double factor, double now_s);
void follower_stop(Follower* follower);
void follower_arm(Follower* follower, double now_s);

/// Counts a song in at its own tempo, if none is playing.
void follower_go(Follower* follower, double now_s);

/// Ends a song that is in a break, as of its last stroke. Returns whether there was one.
bool follower_end_break(Follower* follower);

// These two come from the song itself.

/// Ends it. Only a pause from now on, or a count-in, lets another begin.
void follower_end(Follower* follower, double now_s);

/// Begins one at a position, to play alone until there are drums.
void follower_lead(Follower* follower, Ramp ramp, double now_s);
