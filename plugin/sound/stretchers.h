// One stretcher for all that the audience hears, so that its stems stay in phase, and one for the
// ears, so that a click there leaves no mark on them. They take turns, and no short block gets
// both. All but stretchers_init() and stretchers_free() is real-time safe.
#pragma once

#include "sound/stretcher.h"

typedef struct {
  Stretcher *backing, *ears;
} Stretchers;

/// They are to be freed whether or not memory runs out.
bool stretchers_init(Stretchers* stretchers, double rate_hz);
void stretchers_free(Stretchers* stretchers);

/// How many frames both have ready.
uint32_t stretchers_ready(const Stretchers* stretchers);

/// To be called when that is 0. Ears that are NULL fall silent, and are then no work.
void stretchers_work(Stretchers* stretchers, const LookAhead* hall, const LookAhead* ears);

/// As stretcher_side(), of any bus.
const float* stretchers_side(const Stretchers* stretchers, Bus bus, int side);

/// Counts off frames that have been taken from both.
void stretchers_pass(Stretchers* stretchers, uint32_t frames);

/// Whether either is still reading a recording.
bool stretchers_read(const Stretchers* stretchers, const Recording* recording);
