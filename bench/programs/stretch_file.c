// Stretches a sound with Forebeat's stretcher or with Rubber Band, and says how long that took.
//
//   stretch-file forebeat|short|standard SPEED < in > out
//
// Both are stereo floats at 48 kHz, and the speed wavers around SPEED as it does under a drummer.
// Rubber Band has its finer engine, in real time, with the short or the standard window.
#include <rubberband/rubberband-c.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/numbers.h"
#include "sound/stretcher.h"

enum { RATE_HZ = 48000, BLOCK = 256, MOST_FRAMES = 120 * RATE_HZ };
static const double WAVER = 0.03, WAVER_HZ = 0.7;  // bench/stretch_quality.py has the same
static const double LEAD_IN_S = 0.25;              // of silence, which is not written

static float input[MOST_FRAMES][2], output[2 * MOST_FRAMES][2];
static int input_frames;
static double mean_speed;

static double cpu_s(void) { return (double)clock() / CLOCKS_PER_SEC; }

static Playhead playhead_at(double time_s) {
  const double w = 2 * M_PI * WAVER_HZ;
  return (Playhead){NULL, mean_speed * (time_s + WAVER * (1 - cos(w * time_s)) / w),
                    mean_speed * (1 + WAVER * sin(w * time_s)), 1};
}

static Recording* record(void) {
  static int16_t samples[MOST_FRAMES][2];
  static float scales[MOST_FRAMES / SPAN_FRAMES + 1];
  static Recording recording = {.buses = {{2, *samples, scales}}, .rate_hz = RATE_HZ};
  for (int i = 0; i < COUNT_OF(scales); i++) scales[i] = 1.0F / INT16_MAX;
  for (int i = 0; i < 2 * input_frames; i++) {
    samples[i / 2][i % 2] = (int16_t)lrintf(input[i / 2][i % 2] * INT16_MAX);
  }
  recording.decoded = recording.frames = input_frames;
  return &recording;
}

typedef struct {
  const Recording* recording;
  int frame;
} Present;

static Playhead look_ahead(const void* context, double ahead_s) {
  const Present* present = context;
  Playhead playhead = playhead_at((double)present->frame / RATE_HZ + ahead_s);
  playhead.recording = present->recording;
  return playhead;
}

static double stretch_with_forebeat(int frames) {
  Stretcher* stretcher = stretcher_new(RATE_HZ, 1U << BUS_HALL, 0);
  Present present = {record(), (int)(-LEAD_IN_S * RATE_HZ)};
  if (!stretcher) exit(EXIT_FAILURE);
  const double began_s = cpu_s();
  while (present.frame < frames) {
    stretcher_work(stretcher, &(LookAhead){look_ahead, &present});
    const int ready = (int)stretcher_ready(stretcher);
    for (int side = 0; side < 2; side++) {
      const float* samples = stretcher_side(stretcher, BUS_HALL, side);
      for (int i = max_int(-present.frame, 0); samples && i < ready; i++) {
        output[present.frame + i][side] = samples[i];
      }
    }
    stretcher_pass(stretcher, (uint32_t)ready);
    present.frame += ready;
  }
  stretcher_free(stretcher);
  return cpu_s() - began_s;
}

// It cannot be told a place, so each block's speed also works off the error in that.
static double stretch_with_rubber_band(int frames, RubberBandOptions window) {
  RubberBandState band =
      rubberband_new(RATE_HZ, 2,
                     RubberBandOptionProcessRealTime | RubberBandOptionEngineFiner | window |
                         RubberBandOptionChannelsTogether | RubberBandOptionThreadingNever,
                     1 / mean_speed, 1);
  const int pad = (int)rubberband_get_preferred_start_pad(band);
  int read = -pad;
  float block[2][BLOCK];
  float* const sides[] = {block[0], block[1]};
  const double began_s = cpu_s();
  for (int made = -(int)rubberband_get_start_delay(band); made < frames;) {
    const int count = min_int(rubberband_available(band), BLOCK);
    if (count > 0) {
      rubberband_retrieve(band, sides, (unsigned)count);
      for (int i = 2 * max_int(-made, 0); i < 2 * count; i++) {
        output[made + i / 2][i % 2] = block[i % 2][i / 2];
      }
      made += count;
      continue;
    }
    const int needed = min_int((int)rubberband_get_samples_required(band), BLOCK);
    const Playhead wanted = playhead_at((double)(made + pad) / RATE_HZ);
    const double error_s = wanted.at_s - (double)(read + needed - pad) / RATE_HZ;
    rubberband_set_time_ratio(band, 1 / (wanted.speed + clamp(2 * error_s, -0.01, 0.01)));
    for (int i = 0; i < 2 * needed; i++) {
      const int frame = read + i / 2;
      block[i % 2][i / 2] = frame >= 0 && frame < input_frames ? input[frame][i % 2] : 0;
    }
    rubberband_process(band, (const float* const*)sides, (unsigned)needed, false);
    read += needed;
  }
  rubberband_delete(band);
  return cpu_s() - began_s;
}

int main(int argc, char** argv) {
  if (argc != 3) return EXIT_FAILURE;
  mean_speed = clamp(strtod(argv[2], NULL), 0.6, 2);
  input_frames = (int)fread(input, sizeof *input, MOST_FRAMES, stdin);
  const int frames = (int)(input_frames / mean_speed);
  const RubberBandOptions window =
      strcmp(argv[1], "short") ? RubberBandOptionWindowStandard : RubberBandOptionWindowShort;
  const double spent_s = strcmp(argv[1], "forebeat") ? stretch_with_rubber_band(frames, window)
                                                     : stretch_with_forebeat(frames);
  (void)fprintf(stderr, "%g\n", spent_s * RATE_HZ / frames);
  return fwrite(output, sizeof *output, (size_t)frames, stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
