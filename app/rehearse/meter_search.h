// Finds the meter of a take: the follower hears it in each, and the one that foretells it best
// wins.
#pragma once

#include "app/rehearse/patterns.h"

/// Gives the beats too, in the signature's unit. Returns false if memory runs out.
bool meter_search(const DrumTake* take, Expectation expected, TakeBeats* beats, Signature* meter);

/// A number of beats that the playing goes round in, plainly and against a meter; or 0.
int meter_against(const DrumTake* take, const TakeBeats* beats, int meter);
