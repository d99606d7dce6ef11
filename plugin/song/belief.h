// The two ways in which the follower's belief changes, and how firmly it is held. Real-time safe.
#pragma once

#include "song/follower.h"

/// Takes the drummer's word for the beat, and listens on from there.
void belief_impose(Follower* follower, Ramp ramp, BarSource bar_source, double now_s);

/// Takes the beat of the reading that was chosen after a stroke.
void belief_adopt(Follower* follower, const Choice* choice, double now_s);

Loyalty belief_loyalty(const Follower* follower, double now_s);
