// Plays one bus of a recording at a playhead's place and speed, at its own pitch.
//
// Its vocoder is never reset: starts, jumps and stops are spliced into what that is fed. That is
// heard some 50 ms later, so it asks where the playhead will be by then. The vocoder keeps a speed
// only on average, so each hop's speed also works off the error in position.
// All but stretcher_new() and stretcher_free() is real-time safe.
#pragma once

#include "sound/playhead.h"

typedef struct Stretcher Stretcher;

/// Returns NULL if memory runs out.
Stretcher* stretcher_new(double rate_hz, Bus bus);
void stretcher_free(Stretcher* stretcher);

/// How many frames are ready, and about how many a hop adds.
uint32_t stretcher_ready(const Stretcher* stretcher);
uint32_t stretcher_hop_frames(const Stretcher* stretcher);

/// Makes more, while no more than a hop's are ready. With no `look`, its bus falls silent.
void stretcher_hop(Stretcher* stretcher, const LookAhead* look);

/// Takes frames that are ready. Returns false if it is idle, and they are to be taken as silent.
bool stretcher_take(Stretcher* stretcher, uint32_t frames, const float* sides[2]);

/// Whether it has been silent for long enough to hold nothing, so that a hop is no work.
bool stretcher_is_idle(const Stretcher* stretcher);

/// Whether it is still reading a recording.
bool stretcher_reads(const Stretcher* stretcher, const Recording* recording);
