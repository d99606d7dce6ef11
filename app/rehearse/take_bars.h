// Finds the bar lines of a take, among them those of any odd bars.
#pragma once

#include "app/rehearse/patterns.h"

/// Gives each beat its place in a bar. Returns false if memory runs out.
bool take_bars_find(const DrumTake* take, TakeBeats* beats, int meter, bool may_be_odd);
