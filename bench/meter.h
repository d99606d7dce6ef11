// What the benchmarks measure with.
#pragma once

#include <malloc.h>
#include <stdlib.h>
#include <time.h>

#include "../host-test/host.h"
#include "osc/wall_clock.h"

static inline double cpu_s(void) { return (double)clock() / CLOCKS_PER_SEC; }

static inline size_t heap_bytes(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }

/// A program must ask for the same edition each time.
static inline Host* meter_host(EditionIndex edition, const char* preset, double rate_hz) {
  static Bundle bundle;
  Host* host =
      bundle.world || bundle_open(&bundle, edition) ? host_new(&bundle, rate_hz, false) : NULL;
  if (!host || !host_restore(host, bundle_preset(&bundle, preset))) exit(EXIT_FAILURE);
  return host;
}
