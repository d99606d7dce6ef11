// All that is saved, besides the controls. docs/state.md has the format.
#pragma once

#include "groove/transcribe.h"
#include "listen/pads.h"
#include "setlist/clip_files.h"
#include "system/host_lookup.h"

typedef struct {
  ClipFiles clip;            ///< or the set list; empty for the bundle's own clip
  int32_t song_number;       ///< in the set list, from 0
  char osc_host[HOST_SIZE];  ///< empty for this computer
  PadMap pads;
  Song song;
} SavedState;
