// What the benchmarks measure with.
#pragma once

#include <malloc.h>
#include <stdlib.h>
#include <time.h>

#include "host-test/host.h"
#include "host-test/state.h"
#include "system/wall_clock.h"

static inline double cpu_s(void) { return (double)clock() / CLOCKS_PER_SEC; }

static inline size_t heap_bytes(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }

/// A program must ask for the same plugin each time.
static inline Host* measure_host(PluginKind kind, const char* preset, double rate_hz) {
  static Bundle bundle;
  Host* host = bundle.world || bundle_open(&bundle, kind, &(Error){0})
                   ? host_new(&bundle, rate_hz, false, &(Error){0})
                   : NULL;
  if (!host || !host_restore(host, bundle_preset(&bundle, preset, &(Error){0}))) exit(EXIT_FAILURE);
  return host;
}

/// Runs the ith block. With `block_s`, it keeps its time there, if that is less than what is there.
static inline void measure_run(Host* host, uint32_t frames, double* block_s, size_t i) {
  const double before_s = block_s ? wall_now_s() : 0;
  host_run(host, frames);
  if (block_s) block_s[i] = fmin(block_s[i], wall_now_s() - before_s);
}

/// Plays something through measure_run(), in blocks of a size. Returns the CPU time.
typedef double (*TimedPlay)(const char* preset, const void* input, uint32_t block, double* block_s);

enum { SMALL_BLOCK = 64 };

/// The work repeats exactly and the machine's interruptions do not, so each block counts at its
/// best.
static inline double worst_block_s(TimedPlay play, const char* preset, const void* input,
                                   int64_t frames) {
  const size_t blocks = (size_t)frames / SMALL_BLOCK;
  double* block_s = calloc(blocks + 1, sizeof *block_s);
  if (!block_s) exit(EXIT_FAILURE);
  for (size_t i = 0; i <= blocks; i++) block_s[i] = INFINITY;
  for (int repeat = 0; repeat < 3; repeat++) play(preset, input, SMALL_BLOCK, block_s);
  double worst_s = 0;
  for (size_t i = 0; i < blocks; i++) worst_s = fmax(worst_s, block_s[i]);
  free(block_s);
  return worst_s;
}
