// The tone of an attack, which tells one sound struck again from another. Real-time safe.
#pragma once

#include "mic/spectrum.h"

#define REGISTERS 8

/// The power in each of a few wide bands, from low to high.
typedef struct {
  float power[REGISTERS];
} Timbre;

Timbre timbre_of(const Powers* powers);

/// What the hops after the first have added to it.
Timbre timbre_added(const Timbre* hops, int count);

float timbre_db(const Timbre* timbre);

/// How much two differ, apart from loudness: a root mean square over the registers.
float timbre_apart_db(const Timbre* a, const Timbre* b);
