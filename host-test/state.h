// Loads and saves presets and state. Not for the audio thread.
#pragma once

#include "host-test/host.h"

/// Whatever has the plugin's controls, and answers to its state interface.
typedef struct {
  const Bundle* bundle;
  LilvInstance* instance;
  float* controls;
} StateOwner;

/// Applies a preset or a saved state, and frees it. Returns false if that is NULL.
bool state_restore(StateOwner owner, LilvState* state);

/// Each makes the folder if need be. After a failure, an older state there stays.
bool state_can_save(const char* folder, Error* error);
bool state_save(StateOwner owner, const char* folder, Error* error);

static inline bool host_restore(Host* host, LilvState* state) {
  return state_restore((StateOwner){host->bundle, host->instance, host->controls}, state);
}

static inline bool host_save(Host* host, const char* folder, Error* error) {
  return state_save((StateOwner){host->bundle, host->instance, host->controls}, folder, error);
}
