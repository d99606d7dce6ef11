// What was learned from sampled kits. tools/train writes the file that defines these.
#pragma once

#include "mic/detector_network.h"

extern const float DETECTOR_INPUT[DETECTOR_INPUTS][DETECTOR_WIDTH];
extern const float DETECTOR_INPUT_BIAS[DETECTOR_WIDTH];
extern const float DETECTOR_LAYER[DETECTOR_LAYERS][DETECTOR_TAPS][DETECTOR_WIDTH][DETECTOR_WIDTH];
extern const float DETECTOR_LAYER_BIAS[DETECTOR_LAYERS][DETECTOR_WIDTH];
extern const float DETECTOR_OUTPUT[DETECTOR_WIDTH][DETECTOR_OUTPUTS];
extern const float DETECTOR_OUTPUT_BIAS[DETECTOR_OUTPUTS];
