// Keeps the follower's groove in step with its belief. Real-time safe.
#pragma once

#include "song/follower.h"

/// Begins the groove anew from the bar that holds `position`: empty, or as the known song has it.
/// A frozen groove is kept.
void transcribe_begin(Follower* follower, double position);

// `shift` turns the reading's beat numbers into the belief's.

/// Writes the newest stroke where the reading put it.
void transcribe_latest(Follower* follower, const Reading* reading, int64_t shift);

/// Writes all that the reading remembers, after a change to another beat.
void transcribe_again(Follower* follower, const Reading* reading, int64_t shift);
