// Keeps the tracker's even bars in step with the chart's, which may be of any length.
//
// The readings and the groove count beats round a bar of 2 to 7. Where the chart's bars stop
// fitting that, they begin again on the same beat, with another length or another first beat.
// Real-time safe.
#pragma once

#include "song/follower.h"

/// Call it before each stroke, and after the chart has changed.
void meter_update(Follower* follower, double now_s);
