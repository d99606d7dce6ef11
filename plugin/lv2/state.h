// All that is saved with a session, besides the ports.
#pragma once

#include <lv2/state/state.h>

#include "base/host_lookup.h"
#include "base/load_error.h"
#include "listen/pads.h"
#include "lv2/uris.h"
#include "song/follower.h"

enum { ERROR_SIZE = LOAD_ERROR_SIZE, STATE_VERSION = 3 };

typedef struct {
  char clip_path[PATH_SIZE];  ///< or the set list's; empty for the bundle's own clip
  int32_t song_number;        ///< in the set list, from 0
  char osc_host[HOST_SIZE];   ///< empty for this computer
  PadMap pads;
  Song song;
} Session;

/// What saving and restoring need from the host.
typedef struct {
  const Uris* uris;
  const LV2_Atom_Forge* types;
  LV2_State_Handle handle;
  const LV2_Feature* const* features;
} StateAccess;

// Neither is for the audio thread.

LV2_State_Status session_store(const Session* session, StateAccess access,
                               LV2_State_Store_Function store);

/// Returns false if the state holds nothing of ours, as in a preset that only sets ports. Parts
/// that are damaged get their defaults, and `damage` then says which; otherwise it is NULL.
bool session_retrieve(Session* session, StateAccess access, LV2_State_Retrieve_Function retrieve,
                      const char** damage);
