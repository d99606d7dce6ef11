#include "app/jack/resampler.h"

#if FOREBEAT_SOUND

#include <samplerate.h>
#include <string.h>

enum { SLACK_FRAMES = 8 };  // against the rounding of each block's length

bool resampler_init(Resampler* resampler) {
  resampler->converter = src_new(SRC_SINC_MEDIUM_QUALITY, 1, &(int){0});
  return resampler->converter != NULL;
}

void resampler_free(Resampler* resampler) { src_delete(resampler->converter); }

void resampler_run(Resampler* resampler, double ratio, const float* in, uint32_t in_frames,
                   float* out, uint32_t out_frames) {
  if (ratio == 1) {
    if (resampler->in_use) src_reset(resampler->converter);
    resampler->in_use = false;
    resampler->ready = 0;
    memcpy(out, in, out_frames * sizeof *out);
    return;
  }
  resampler->in_use = true;
  SRC_DATA data = {.data_in = in,
                   .input_frames = in_frames,
                   .data_out = resampler->made + resampler->ready,
                   .output_frames = RESAMPLER_ROOM - resampler->ready,
                   .src_ratio = ratio};
  src_set_ratio(resampler->converter, ratio);
  src_process(resampler->converter, &data);
  const uint32_t ready = resampler->ready + (uint32_t)data.output_frames_gen;
  // The filter holds some frames back at first, and silence stands in for them.
  const uint32_t given =
      ready >= out_frames ? out_frames : (uint32_t)max_int((int)ready - SLACK_FRAMES, 0);
  memset(out, 0, (out_frames - given) * sizeof *out);
  memcpy(out + out_frames - given, resampler->made, given * sizeof *out);
  resampler->ready = ready - given;
  memmove(resampler->made, resampler->made + given, resampler->ready * sizeof *out);
}

#else  // there are no audio ports

bool resampler_init(Resampler* resampler) { return resampler != NULL; }
void resampler_free(Resampler* resampler) { (void)resampler; }
void resampler_run(Resampler* resampler, double ratio, const float* in, uint32_t in_frames,
                   float* out, uint32_t out_frames) {
  (void)resampler, (void)ratio, (void)in, (void)in_frames, (void)out, (void)out_frames;
}

#endif
