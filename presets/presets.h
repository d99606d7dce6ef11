// The presets, from which ttl/ writes their Turtle.
#pragma once

#include <stdbool.h>

typedef struct {
  const char* symbol;
  float value;
} PresetValue;

enum { MOST_PRESET_VALUES = 8, PRESET_COUNT = 10 };

typedef struct {
  const char* name;
  const char* comment;
  PresetValue values[MOST_PRESET_VALUES];  ///< where it differs from the defaults
} Preset;

extern const Preset PRESETS[PRESET_COUNT];

/// Whether a preset sets a control, and if so to what. A preset says what the plugin does; it
/// leaves the rig and the song alone: leads, meter, tempo range, input filter, what the clock's
/// followers need, levels, OSC destination.
bool preset_value(const Preset* preset, int control, float* value);
