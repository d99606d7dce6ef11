// What a stroke does to the follower. Real-time safe.
#pragma once

#include "song/follower.h"

void follower_hear(Follower* follower, const Stroke* stroke);
