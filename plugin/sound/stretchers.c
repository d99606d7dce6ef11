#include "sound/stretchers.h"

#include <stddef.h>

enum { EARS = 1U << BUS_EARS, ALL_BUSES = (1U << BUSES) - 1 };

bool stretchers_init(Stretchers* stretchers, double rate_hz) {
  *stretchers =
      (Stretchers){stretcher_new(rate_hz, ALL_BUSES - EARS, 0), stretcher_new(rate_hz, EARS, 0.5)};
  return stretchers->backing && stretchers->ears;
}

void stretchers_free(Stretchers* stretchers) {
  stretcher_free(stretchers->backing);
  stretcher_free(stretchers->ears);
}

uint32_t stretchers_ready(const Stretchers* stretchers) {
  const uint32_t backing = stretcher_ready(stretchers->backing);
  const uint32_t ears = stretcher_ready(stretchers->ears);
  return backing < ears ? backing : ears;
}

void stretchers_work(Stretchers* stretchers, const LookAhead* hall, const LookAhead* ears) {
  if (!stretcher_ready(stretchers->backing)) stretcher_work(stretchers->backing, hall);
  if (!stretcher_ready(stretchers->ears)) stretcher_work(stretchers->ears, ears);
}

const float* stretchers_side(const Stretchers* stretchers, Bus bus, int side) {
  return stretcher_side(bus == BUS_EARS ? stretchers->ears : stretchers->backing, bus, side);
}

void stretchers_pass(Stretchers* stretchers, uint32_t frames) {
  stretcher_pass(stretchers->backing, frames);
  stretcher_pass(stretchers->ears, frames);
}

bool stretchers_read(const Stretchers* stretchers, const Recording* recording) {
  return recording && (stretcher_reads(stretchers->backing, recording) ||
                       stretcher_reads(stretchers->ears, recording));
}
