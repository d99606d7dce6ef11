#include "app/analysis/beat_network.h"

#include "app/analysis/tables/tables.h"
#include "base/network_layer.h"
#include "base/numbers.h"

static const int STRIDES[BEAT_LAYERS] = {1, 2, 4, 8, 16, 32, 64, 3, 6, 12, 24, 48, 5, 10, 20, 1};

enum { HALF_WIDTH = BEAT_WIDTH / 2 };  // so many sums fit in a processor's registers

static void apply_input(const Frames* features, const Frames* sums) {
  for (int frame = 0; frame < sums->count; frame++) {
    float sum[BEAT_WIDTH];
    memcpy(sum, BEAT_INPUT_BIAS, sizeof sum);
    const float* inputs = frames_row(features, frame);
    for (int i = 0; i < BEAT_FEATURES; i++) layer_add(sum, BEAT_INPUT[i], inputs[i], BEAT_WIDTH);
    memcpy(frames_row(sums, frame), sum, sizeof sum);
  }
}

// Adds to each frame what one tap says of the frame that is so many later.
static void apply_tap(int layer, int tap, const Frames* before, const Frames* after) {
  float weights[2][BEAT_WIDTH][HALF_WIDTH];
  for (int i = 0; i < BEAT_WIDTH * BEAT_WIDTH; i++) {
    const int input = i / BEAT_WIDTH;
    const int output = i % BEAT_WIDTH;
    weights[output / HALF_WIDTH][input][output % HALF_WIDTH] =
        BEAT_LAYER_UNIT[layer] * (float)BEAT_LAYER[layer][tap][input][output];
  }
  const int later = (tap - BEAT_TAPS / 2) * STRIDES[layer];
  for (int frame = max_int(-later, 0); frame < after->count - max_int(later, 0); frame++) {
    const float* inputs = frames_row(before, frame + later);
    uint8_t positive[BEAT_WIDTH];
    const int count = layer_rectify(inputs, BEAT_WIDTH, positive);
    for (int half = 0; half < 2; half++) {
      float* outputs = frames_row(after, frame) + (ptrdiff_t)half * HALF_WIDTH;
      float sum[HALF_WIDTH];
      memcpy(sum, outputs, sizeof sum);
      layer_gather(sum, HALF_WIDTH, (const float*)weights[half], inputs, positive, count);
      memcpy(outputs, sum, sizeof sum);
    }
  }
}

// A layer adds to what the layers before it have said.
static void apply_layer(int layer, const Frames* before, const Frames* after) {
  for (int frame = 0; frame < before->count; frame++) {
    memcpy(frames_row(after, frame), frames_row(before, frame), BEAT_WIDTH * sizeof(float));
    layer_add(frames_row(after, frame), BEAT_LAYER_BIAS[layer], 1, BEAT_WIDTH);
  }
  for (int tap = 0; tap < BEAT_TAPS; tap++) apply_tap(layer, tap, before, after);
}

static void apply_output(const Frames* sums, const Frames* chances) {
  for (int frame = 0; frame < sums->count; frame++) {
    float* row = frames_row(chances, frame);
    memcpy(row, BEAT_OUTPUT_BIAS, sizeof BEAT_OUTPUT_BIAS);
    layer_apply(row, CHANCES, (const float*)BEAT_OUTPUT, frames_row(sums, frame), BEAT_WIDTH);
    for (int i = 0; i < CHANCES; i++) row[i] = 1 / (1 + expf(-row[i]));
  }
}

bool beat_chances(Spectra* spectra, Frames* chances) {
  Frames features = {0};
  Frames sums[2] = {{.width = BEAT_WIDTH}, {.width = BEAT_WIDTH}};
  *chances = (Frames){.width = CHANCES};
  const bool made = beat_features(spectra, &features) && frames_add(&sums[0], features.count) &&
                    frames_add(&sums[1], features.count) && frames_add(chances, features.count);
  if (made) {
    apply_input(&features, &sums[0]);
    for (int i = 0; i < BEAT_LAYERS; i++) apply_layer(i, &sums[i % 2], &sums[(i + 1) % 2]);
    apply_output(&sums[BEAT_LAYERS % 2], chances);
  }
  frames_free(&features);
  frames_free(&sums[0]);
  frames_free(&sums[1]);
  return made;
}

static float chance_of_frame(const Frames* chances, Chance chance, int frame) {
  return frame >= 0 && frame < chances->count ? frames_row(chances, frame)[chance] : 0;
}

float chance_at(const Frames* chances, Chance chance, double time_s) {
  const double frames = time_s * FRAMES_A_SECOND;
  const int before = (int)floor(frames);
  return blend(chance_of_frame(chances, chance, before),
               chance_of_frame(chances, chance, before + 1), (float)(frames - before));
}

float chance_near(const Frames* chances, Chance chance, double time_s) {
  const int frame = (int)lround(time_s * FRAMES_A_SECOND);
  return fmaxf(chance_of_frame(chances, chance, frame),
               fmaxf(chance_of_frame(chances, chance, frame - 1),
                     chance_of_frame(chances, chance, frame + 1)));
}

float compound_chance(const Frames* chances) {
  double sum = 0;
  double beats = 0;
  for (int frame = 0; frame < chances->count; frame++) {
    const float* row = frames_row(chances, frame);
    sum += row[BEAT_CHANCE] * row[COMPOUND_CHANCE];
    beats += row[BEAT_CHANCE];
  }
  return beats > 0 ? (float)(sum / beats) : 0;
}
