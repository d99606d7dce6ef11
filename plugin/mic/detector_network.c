#include "mic/detector_network.h"

#include <math.h>
#include <string.h>

#include "base/network_layer.h"
#include "mic/tables/tables.h"

static const unsigned STRIDES[DETECTOR_LAYERS] = {1, 2, 4, 12, 36};  // hops between a layer's taps

Detection detector_network_run(DetectorNetwork* network, const Contrasts* contrasts) {
  float inputs[DETECTOR_INPUTS];
  float sum[DETECTOR_WIDTH];
  memcpy(inputs, contrasts, sizeof inputs);
  memcpy(sum, DETECTOR_INPUT_BIAS, sizeof sum);
  for (int i = 0; i < DETECTOR_INPUTS; i++) {
    layer_add(sum, DETECTOR_INPUT[i], inputs[i], DETECTOR_WIDTH);
  }
  const unsigned now = network->hops++;
  for (int layer = 0; layer < DETECTOR_LAYERS; layer++) {
    memcpy(network->inputs[layer][now % DETECTOR_MEMORY], sum, sizeof sum);
    layer_add(sum, DETECTOR_LAYER_BIAS[layer], 1, DETECTOR_WIDTH);
    for (unsigned tap = 0; tap < DETECTOR_TAPS; tap++) {
      const float* then = network->inputs[layer][(now - tap * STRIDES[layer]) % DETECTOR_MEMORY];
      layer_apply(sum, DETECTOR_WIDTH, DETECTOR_LAYER[layer][tap][0], then, DETECTOR_WIDTH);
    }
  }
  float outputs[DETECTOR_OUTPUTS];
  memcpy(outputs, DETECTOR_OUTPUT_BIAS, sizeof outputs);
  layer_apply(outputs, DETECTOR_OUTPUTS, DETECTOR_OUTPUT[0], sum, DETECTOR_WIDTH);
  for (int i = 0; i < DETECTOR_OUTPUTS; i++) outputs[i] = 1 / (1 + expf(fminf(-outputs[i], 20)));
  Detection detection;
  memcpy(&detection, outputs, sizeof detection);
  return detection;
}
