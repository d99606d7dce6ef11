// The microphone's level, and whether its gain is right. Real-time safe.
#pragma once

#include "mic/attack.h"
#include "mic/spectrum.h"

typedef struct {
  float peak;  ///< as a meter shows it
  /// For how many more hops each counts as having happened lately.
  int signal_hops, loud_hops, clipped_hops, attack_hops;
  int quiet_attacks;  ///< in a row
} Gauge;

/// Zeroed, a gauge has heard nothing.
void gauge_hear(Gauge* gauge, const Powers* powers);
void gauge_note_attack(Gauge* gauge);

MicLevel gauge_level(const Gauge* gauge);
