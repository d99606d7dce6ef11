// Works out what may be heard in each step of a part. A drummer plays much the same every night,
// but not the same, so each bar stands for its whole section, and for those like it. Not for the
// audio thread.
#pragma once

#include "part/drum_part.h"

/// Gives the part its odds, and its sections their kinds and likenesses. Returns false if memory
/// runs out.
bool step_odds_learn(DrumPart* part, const Form* form);
