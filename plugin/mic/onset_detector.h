// Sound to attacks and a level. It works a hop at a time, and sleeps while there is no signal.
// Only ear_new() and ear_free() allocate; the rest is real-time safe.
#pragma once

#include "mic/attack.h"

typedef struct Ear Ear;

/// It reports attacks of which it has at least this certainty. Returns NULL if memory runs out.
Ear* ear_new(double rate_hz, float least_certainty);
void ear_free(Ear* ear);

/// How many frames it can take. When none, ear_hop() makes room.
uint32_t ear_room(const Ear* ear);

/// Any value is safe, and NULL is silence.
void ear_feed(Ear* ear, const float* samples, uint32_t frames);

/// Listens to what it has been fed, which ends at `now_s`. Returns whether it found an attack.
bool ear_hop(Ear* ear, double now_s, Attack* attack);

MicLevel ear_level(const Ear* ear);
