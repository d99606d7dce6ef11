#include "sound/stretchers.h"

#include <stddef.h>

#include "base/numbers.h"

bool stretchers_init(Stretchers* stretchers, double rate_hz) {
  for (Bus bus = 0; bus < BUSES; bus++) {
    stretchers->of[bus] = stretcher_new(rate_hz, bus);
    if (!stretchers->of[bus]) return false;
  }
  return true;
}

void stretchers_free(Stretchers* stretchers) {
  for (Bus bus = 0; bus < BUSES; bus++) stretcher_free(stretchers->of[bus]);
}

// The buses that have work to do, the first to run dry first.
typedef struct {
  int count, channels;
  Bus buses[BUSES];
} HopOrder;

static int ready(const Stretchers* stretchers, Bus bus) {
  return (int)stretcher_ready(stretchers->of[bus]);
}

static HopOrder queue_of(const Stretchers* stretchers, unsigned buses) {
  HopOrder queue = {0};
  for (Bus bus = 0; bus < BUSES; bus++) {
    if (!(buses & 1U << bus) && stretcher_is_idle(stretchers->of[bus])) continue;
    int i = queue.count++;
    for (; i > 0 && ready(stretchers, queue.buses[i - 1]) > ready(stretchers, bus); i--) {
      queue.buses[i] = queue.buses[i - 1];
    }
    queue.buses[i] = bus;
    queue.channels += bus_width(bus);
  }
  return queue;
}

// A bus's share of the time from one of its hops to the next.
static int turn_frames(const Stretchers* stretchers, const HopOrder* queue, Bus bus) {
  return max_int((int)stretcher_hop_frames(stretchers->of[bus]) * bus_width(bus) / queue->channels,
                 1);
}

// How long the first can wait, if each is to have its turn before it runs dry.
static int slack_frames(const Stretchers* stretchers, const HopOrder* queue) {
  int slack = INT32_MAX;
  for (int i = 0, before = 0; i < queue->count; i++) {
    slack = min_int(slack, ready(stretchers, queue->buses[i]) - before);
    before += turn_frames(stretchers, queue, queue->buses[i]);
  }
  return max_int(slack, (int)stretchers->pause);
}

void stretchers_hop(Stretchers* stretchers, unsigned buses, const LookAhead* look) {
  HopOrder queue = queue_of(stretchers, buses);
  const bool is_due =
      queue.count && (!slack_frames(stretchers, &queue) || !ready(stretchers, *queue.buses));
  if (is_due) stretchers->pause = (uint32_t)turn_frames(stretchers, &queue, *queue.buses);
  int wait = INT32_MAX;
  for (Bus bus = 0; bus < BUSES; bus++) {
    if (!ready(stretchers, bus) || (is_due && bus == *queue.buses)) {
      stretcher_hop(stretchers->of[bus], buses & 1U << bus ? look : NULL);
    }
    wait = min_int(wait, ready(stretchers, bus));
  }
  queue = queue_of(stretchers, buses);
  stretchers->wait = (uint32_t)min_int(wait, slack_frames(stretchers, &queue));
}

void stretchers_pass(Stretchers* stretchers, uint32_t frames) {
  stretchers->wait -= frames;
  stretchers->pause = stretchers->pause > frames ? stretchers->pause - frames : 0;
}

bool stretchers_read(const Stretchers* stretchers, const Recording* recording) {
  bool reads = false;
  for (Bus bus = 0; recording && bus < BUSES; bus++) {
    reads |= stretcher_reads(stretchers->of[bus], recording);
  }
  return reads;
}
