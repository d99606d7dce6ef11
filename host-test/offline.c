#include "host-test/offline.h"

#include <lv2/atom/util.h>

static bool run_and_record(Offline* offline, uint32_t frames) {
  Host* host = offline->host;
  const int64_t start = host->frame;
  if (offline->before && !offline->before(offline->context, host, frames)) return false;
  host_run(host, frames);
  if (!offline->skips_work) host_work(host);
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    const double time_s = (double)(start + event->time.frames) / host->rate_hz;
    const uint8_t* bytes = host_midi_bytes(host, event);
    if (bytes && !sequence_add(&offline->output, time_s, 0, bytes, event->body.size)) {
      return false;
    }
  }
  return !offline->after || offline->after(offline->context, host, frames);
}

bool offline_block(Offline* offline, uint32_t frames) {
  host_send_sequence(offline->host, offline->input, &offline->next, 0,
                     offline->host->frame + frames);
  return run_and_record(offline, frames);
}

bool offline_run_until(Offline* offline, double time_s) {
  const int64_t end = llround(time_s * offline->host->rate_hz);
  for (int64_t left = 0; (left = end - offline->host->frame) > 0;) {
    if (!offline_block(offline, left < offline->block ? (uint32_t)left : offline->block)) {
      return false;
    }
  }
  return true;
}

bool offline_silence(Offline* offline) {
  for (int block = 0; block < SILENCING_BLOCKS; block++) {
    host_silence(offline->host, block);
    if (!run_and_record(offline, 1)) return false;
  }
  return true;
}
