#include "sound/splicer.h"

#include <stddef.h>

#include "base/numbers.h"

#define EDGE_FRAMES 32  // a file may begin or end in mid-wave

void splicer_cut(Splicer* splicer, ReadPosition to, int fade_frames) {
  const float step = 1 / (float)fade_frames;
  if (splicer->old_share > 0) {
    splicer->step = fmaxf(splicer->step, step);
  } else {
    *splicer = (Splicer){.now = to, .old = splicer->now, .old_share = 1, .step = step};
  }
}

// One side of a bus, from a position on.
typedef struct {
  const Mix* mix;
  int side;
  int64_t first, end;
  float gain;
} BusSide;

static BusSide source_of(ReadPosition position, Bus bus, int side) {
  const Mix* mix = position.recording ? &position.recording->buses[bus] : NULL;
  if (!mix || !mix->channels) return (BusSide){0};
  return (BusSide){mix, min_int(side, mix->channels - 1), position.frame,
                   atomic_load(&position.recording->decoded), bus == BUS_EARS ? 1 : position.gain};
}

static float sample_at(const BusSide* source, int i) {
  const int64_t frame = source->first + i;
  const int64_t inside = frame < source->end - frame ? frame : source->end - frame;
  if (!source->mix || inside <= 0) return 0;
  const float scale = source->gain * source->mix->scales[frame / SPAN_FRAMES];
  if (scale == 0) return 0;
  const float edge = inside < EDGE_FRAMES ? (float)inside / EDGE_FRAMES : 1;
  return edge * scale * (float)source->mix->samples[frame * source->mix->channels + source->side];
}

static float old_share_after(const Splicer* splicer, int frames) {
  return clampf(splicer->old_share - splicer->step * (float)frames, 0, 1);
}

bool splicer_read(const Splicer* splicer, Bus bus, int side, float* samples, int frames) {
  const BusSide now = source_of(splicer->now, bus, side);
  const BusSide old = source_of(splicer->old, bus, side);
  if (!now.mix && !old.mix) return false;
  bool is_heard = false;
  for (int i = 0; i < frames; i++) {
    samples[i] = sample_at(&now, i);
    if (splicer->old_share > 0) {
      const float x = old_share_after(splicer, i + 1);
      samples[i] = blend(samples[i], sample_at(&old, i), x * x * (3 - 2 * x));  // with no corners
    }
    is_heard |= samples[i] != 0;
  }
  return is_heard;
}

void splicer_pass(Splicer* splicer, int frames) {
  splicer->now.frame += frames;
  splicer->old.frame += frames;
  if (splicer->old_share > 0) splicer->old_share = old_share_after(splicer, frames);
  if (splicer->old_share == 0) splicer->old.recording = NULL;
}
