// Sound to attacks and a level. It works a hop at a time, and sleeps while there is no signal.
// Only onset_detector_new() and onset_detector_free() allocate; the rest is real-time safe.
#pragma once

#include <stdbool.h>

#include "mic/attack.h"

/// The least certainty for a stroke of the drummer's.
#define DRUMMERS_STROKE 0.35F

typedef struct OnsetDetector OnsetDetector;

/// It reports attacks of which it has at least this certainty. Returns NULL if memory runs out.
OnsetDetector* onset_detector_new(double rate_hz, float least_certainty);
void onset_detector_free(OnsetDetector* detector);

/// How many frames it can take. When none, onset_detector_hop() makes room.
uint32_t onset_detector_room(const OnsetDetector* detector);

/// Any value is safe, and NULL is silence.
void onset_detector_feed(OnsetDetector* detector, const float* samples, uint32_t frames);

/// Listens to what it has been fed, which ends at `now_s`. Returns whether it found an attack.
bool onset_detector_hop(OnsetDetector* detector, double now_s, Attack* attack);

MicLevel onset_detector_level(const OnsetDetector* detector);
