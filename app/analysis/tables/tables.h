// What tools/train/train_beats.py has learned.
#pragma once

#include <stdint.h>

#include "app/analysis/beat_network.h"

extern const float BEAT_INPUT[BEAT_FEATURES][BEAT_WIDTH], BEAT_INPUT_BIAS[BEAT_WIDTH];
extern const int8_t BEAT_LAYER[BEAT_LAYERS][BEAT_TAPS][BEAT_WIDTH][BEAT_WIDTH];
extern const float BEAT_LAYER_UNIT[BEAT_LAYERS];  ///< the weight that 1 stands for there
extern const float BEAT_LAYER_BIAS[BEAT_LAYERS][BEAT_WIDTH];
extern const float BEAT_OUTPUT[BEAT_WIDTH][CHANCES], BEAT_OUTPUT_BIAS[CHANCES];
