// Tells drums, a bass, and music that has drums in it, from the spectrum of some excerpts.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "kinds/stem_kind.h"

typedef struct Timbre Timbre;

/// For a sound of so many frames. Returns NULL if memory runs out.
Timbre* timbre_new(int rate_hz, int64_t frames);
void timbre_free(Timbre* timbre);

/// Takes more of it, in mono.
void timbre_feed(Timbre* timbre, const float* samples, int frames);

/// Drums, percussion, bass, a mix, or for all else, other.
StemKind timbre_kind(const Timbre* timbre);
