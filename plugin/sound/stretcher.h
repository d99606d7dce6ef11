// Plays a recording at a playhead's place and speed, at its own pitch, through Rubber Band.
//
// There is one stretcher, which is never reset: starts, jumps and stops are spliced into what it is
// fed. That is heard some 50 ms later, so it asks where the playhead will be by then. Rubber Band
// keeps a ratio only on average, so each hop's ratio also works off the error in position.
// All but stretcher_new() and stretcher_free() is real-time safe.
#pragma once

#include "sound/playhead.h"

typedef struct Stretcher Stretcher;

/// Where the playhead will be for the sound that goes out so long after the present frame.
typedef Playhead (*LookAhead)(const void* context, double ahead_s);

/// Returns NULL if memory runs out.
Stretcher* stretcher_new(double rate_hz);
void stretcher_free(Stretcher* stretcher);

/// How many frames are ready. When there are none, stretcher_hop() makes some.
uint32_t stretcher_ready(const Stretcher* stretcher);
void stretcher_hop(Stretcher* stretcher, LookAhead look, const void* context);

/// Writes frames that are ready. A change of gain is smoothed, and peaks are limited.
void stretcher_take(Stretcher* stretcher, float* left, float* right, uint32_t frames, float gain);

/// Whether it is still reading any recording but this one.
bool stretcher_reads_other(const Stretcher* stretcher, const Recording* recording);
