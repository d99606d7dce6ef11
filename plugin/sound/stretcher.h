// Plays some buses of a recording at a playhead's place and speed, at their own pitch, and in phase
// with each other.
//
// Starts, jumps and stops are spliced into what its vocoder is fed. That is heard a tenth of a
// second later, so it asks where the playhead will be by then. All but stretcher_new() and
// stretcher_free() is real-time safe.
#pragma once

#include "sound/playhead.h"

typedef struct Stretcher Stretcher;

/// `buses` has a bit for each. Its first hop comes after `delay_hops`, up to a half, so that two
/// need not work in the same block. Returns NULL if memory runs out.
Stretcher* stretcher_new(double rate_hz, unsigned buses, double delay_hops);
void stretcher_free(Stretcher* stretcher);

/// How many frames are ready.
uint32_t stretcher_ready(const Stretcher* stretcher);

/// Does half a hop's work, once none are, so that no short block has it all. With no `look`, it
/// falls silent.
void stretcher_work(Stretcher* stretcher, const LookAhead* look);

/// The frames that are ready on one side of a bus. NULL if they are silent, or not of its buses.
const float* stretcher_side(const Stretcher* stretcher, Bus bus, int side);

/// Whether there may be any in those.
bool stretcher_has_timecode(const Stretcher* stretcher, Bus bus);

/// Counts off frames that have been taken.
void stretcher_pass(Stretcher* stretcher, uint32_t frames);

/// Whether it is still reading a recording, which must not be NULL.
bool stretcher_reads(const Stretcher* stretcher, const Recording* recording);
