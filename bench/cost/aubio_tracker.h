// aubio's tempo tracker, which the costs are set beside.
#pragma once

#include <aubio/aubio.h>

#include "measure.h"

#define HOP 512
enum { WINDOW = 1024 };

/// The CPU time that it takes. It reads whole hops, so `audio` must have room for the last.
static inline double rival_cpu_s(fvec_t audio, uint_t rate_hz) {
  aubio_tempo_t* tracker = new_aubio_tempo("default", WINDOW, HOP, rate_hz);
  fvec_t* beat = new_fvec(2);
  const double start_s = cpu_s();
  for (uint_t i = 0; i < audio.length; i += HOP) {
    aubio_tempo_do(tracker, &(fvec_t){HOP, audio.data + i}, beat);
  }
  const double spent_s = cpu_s() - start_s;
  del_aubio_tempo(tracker);
  del_fvec(beat);
  return spent_s;
}
