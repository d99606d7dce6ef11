// A SavedState as LV2 state properties.
#pragma once

#include <lv2/state/state.h>

#include "lv2/uris.h"
#include "session/saved_state.h"

enum { STATE_VERSION = 3 };

/// What saving and restoring need from the host.
typedef struct {
  const Uris* uris;
  const LV2_Atom_Forge* types;
  LV2_State_Handle handle;
  const LV2_Feature* const* features;
} StateAccess;

// Neither is for the audio thread.

LV2_State_Status state_store(const SavedState* state, StateAccess access,
                             LV2_State_Store_Function store);

/// Returns false if the state holds nothing of ours, as in a preset that only sets ports. Parts
/// that are damaged get their defaults, and `damage` then says which; otherwise it is NULL.
bool state_retrieve(SavedState* state, StateAccess access, LV2_State_Retrieve_Function retrieve,
                    const char** damage);
