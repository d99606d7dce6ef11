#include "sound/splicer.h"

#include <math.h>
#include <stddef.h>

#define EDGE_FRAMES 32  // a file may begin or end in mid-wave

bool splicer_cut(Splicer* splicer, ReadPosition to, int fade_frames) {
  const float step = 1 / (float)fade_frames;
  if (splicer->old_share > 0) {
    splicer->step = fmaxf(splicer->step, step);
    return false;
  }
  *splicer =
      (Splicer){.bus = splicer->bus, .now = to, .old = splicer->now, .old_share = 1, .step = step};
  return true;
}

static void add_frame(ReadPosition* position, Bus bus, float share, float* left, float* right) {
  const Recording* recording = position->recording;
  const int64_t frame = position->frame++;
  if (!recording || frame < 0) return;
  const int64_t left_over = atomic_load(&recording->decoded) - frame;
  if (left_over <= 0) return;
  const int64_t inside = frame < left_over ? frame : left_over;
  if (inside < EDGE_FRAMES) share *= (float)inside / EDGE_FRAMES;
  const Mix* mix = &recording->buses[bus];
  const float gain = share * mix->scales[frame / SPAN_FRAMES];
  if (gain == 0) return;
  const int16_t* samples = mix->samples + frame * mix->channels;
  *left += gain * (float)samples[0];
  *right += gain * (float)samples[mix->channels - 1];
}

void splicer_read(Splicer* splicer, float* left, float* right, int frames) {
  for (int i = 0; i < frames; i++) {
    const float x = splicer->old_share = fmaxf(splicer->old_share - splicer->step, 0);
    const float old_share = x * x * (3 - 2 * x);  // with no corner at either end
    if (x == 0) splicer->old.recording = NULL;
    left[i] = right[i] = 0;
    add_frame(&splicer->now, splicer->bus, 1 - old_share, &left[i], &right[i]);
    add_frame(&splicer->old, splicer->bus, old_share, &left[i], &right[i]);
  }
}
