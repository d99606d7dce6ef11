// Recognises a count-in: a bar of even strokes on one pad, after a silence. Real-time safe.
#pragma once

#include "song/follower.h"

/// Returns whether the stroke completed a count-in, and so began a song.
bool count_in_hear(Follower* follower, const Stroke* stroke);

/// Whether strokes or taps so far look like the beginning of one.
bool count_in_is_under_way(const Follower* follower, double now_s);
