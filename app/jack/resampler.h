// Carries one channel between the server's rate and the processor's, once the two have come to
// differ. All but resampler_init() and resampler_free() is real-time safe.
#pragma once

#include "processor/processor.h"

enum { RESAMPLER_ROOM = LONGEST_BLOCK + 1024 };

typedef struct {
  void* converter;  ///< libsamplerate's
  bool in_use;
  uint32_t ready;  ///< frames that it has made, and not yet given
  float made[RESAMPLER_ROOM];
} Resampler;

/// Returns false if memory runs out. One that is zeroed may be freed.
bool resampler_init(Resampler* resampler);
void resampler_free(Resampler* resampler);

/// `ratio` is of the rate out to the rate in. The two counts must keep to it within a frame over
/// time. At any ratio but 1, the sound is delayed by about a millisecond.
void resampler_run(Resampler* resampler, double ratio, const float* in, uint32_t in_frames,
                   float* out, uint32_t out_frames);
