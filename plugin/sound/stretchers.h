// A stretcher for each bus. A hop is much work at once, so they take turns, some a little early,
// and no block gets them all. All but stretchers_init() and stretchers_free() is real-time safe.
#pragma once

#include "sound/stretcher.h"

typedef struct {
  Stretcher* of[BUSES];
  uint32_t wait;   ///< the frames until one of them hops,
  uint32_t pause;  ///< and until one may do so early
} Stretchers;

/// They must start zeroed, and are to be freed whether or not memory runs out.
bool stretchers_init(Stretchers* stretchers, double rate_hz);
void stretchers_free(Stretchers* stretchers);

/// To be called when `wait` is 0. `buses` has a bit for each that the playhead may have. Any other
/// falls silent, and is then no work.
void stretchers_hop(Stretchers* stretchers, unsigned buses, const LookAhead* look);

/// Counts off frames that have been taken from each.
void stretchers_pass(Stretchers* stretchers, uint32_t frames);

/// Whether any is still reading a recording.
bool stretchers_read(const Stretchers* stretchers, const Recording* recording);
