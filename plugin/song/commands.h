// What the drummer can tell the follower. Real-time safe.
#pragma once

#include "song/follower.h"

void command_tap(Follower* follower, double now_s);
void command_beat_one(Follower* follower, double now_s);
void command_scale_tempo(Follower* follower, double factor, double now_s);
void command_stop(Follower* follower);
void command_arm(Follower* follower, double now_s);
