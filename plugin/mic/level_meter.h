// The microphone's level, and whether its gain is right. Real-time safe.
#pragma once

#include "mic/attack.h"
#include "mic/spectrum.h"

typedef struct {
  float peak;  ///< as a meter shows it
  /// For how many more hops each counts as having happened lately.
  int signal_hops, loud_hops, clipped_hops, attack_hops;
  int quiet_attacks;  ///< in a row
} LevelMeter;

/// Zeroed, it has heard nothing.
void level_meter_hear(LevelMeter* meter, const Powers* powers);
void level_meter_note_attack(LevelMeter* meter);

MicLevel level_meter_read(const LevelMeter* meter);
