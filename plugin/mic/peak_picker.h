// Picks the attacks out of what the detector says at each hop. Real-time safe.
#pragma once

#include <stdbool.h>

#include "mic/attack.h"
#include "mic/detector_network.h"
#include "mic/timbre.h"

enum { PICKED_FROM = 3, TIMBRES_KEPT = HINDSIGHT_HOPS + PICKED_FROM + 1 };

/// Each list has the newest last.
typedef struct {
  double hop_s;
  float least_certainty;
  Detection detections[PICKED_FROM];
  Timbre timbres[TIMBRES_KEPT];
  int resting_hops;
  Detection named;  ///< the last sound that was given names of its own
  Timbre timbre;    ///< of the last attack
} PeakPicker;

void peak_picker_init(PeakPicker* picker, double hop_s, float least_certainty);

/// Takes the hop that ends at `now_s`. Returns whether an attack has been found, and fills it in.
bool peak_picker_hear(PeakPicker* picker, Detection detection, Timbre timbre, double now_s,
                      Attack* attack);
