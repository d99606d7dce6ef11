// Reads and writes LV2's presets and saved states, for a processor that is no plugin.
#pragma once

#include "host-test/bundle.h"
#include "processor/processor.h"

/// What a processor is to start with.
typedef struct {
  float controls[CONTROL_COUNT];
  bool has_state;  ///< most presets only set controls
  SavedState state;
  const char* damage;  ///< what could not be read of that; or NULL
} StartState;

/// Puts a preset or a saved state on top, and frees it. Returns false if that is NULL.
bool states_take(const Bundle* bundle, LilvState* state, StartState* start);

/// As state_save(). The processor may be running.
bool states_save(const Bundle* bundle, Processor* processor, const char* folder, Error* error);
