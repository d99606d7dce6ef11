// Band powers to the network's inputs. Each is a ratio, so the microphone's gain does not matter
// and its tone hardly does. Real-time safe.
#pragma once

#include "mic/spectrum.h"

/// About -1 to 1, or up to 3 for a sharp attack.
typedef struct {
  float rise[BANDS];        ///< against the last few hops
  float of_loudest[BANDS];  ///< against the loudest that the whole sound has lately been
  float of_own[BANDS];      ///< against the loudest that the band has
} Contrasts;

/// Natural logarithms of power.
typedef struct {
  float recent[BANDS], band_peak[BANDS], peak;
  int unmatched_hops;  ///< since the sound was last near its peak
} ContrastMemory;

void contrast_init(ContrastMemory* memory);
void contrast_measure(ContrastMemory* memory, const Powers* powers, Contrasts* contrasts);
