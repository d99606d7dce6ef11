// A backing clip whose key tells its bar, to show where in the song the plugin is.
#pragma once

#include "rig.h"

enum { BAR_CLIP_KEY = 21 };  ///< in bar 1

/// Preset `backing`, with that clip in a loop.
Rig* rig_with_bar_clip(double bpm);

/// Says that the drummer's next bar is bar 1, and forgets the beats so far.
void rig_top(Rig* rig);

/// How many of the drummer's bars, from `first` on (the first is 1), lack their own key and no
/// other on their downbeat.
int rig_wrong_bars(const Rig* rig, int first);

/// Plays all that is written, checks that no bar is wrong, and frees the rig.
void expect_in_place(Rig* rig, int first);
