// Copies the files that a state refers to into its folder, so that the folder can travel. lilv
// would only link to them.
#pragma once

#include <lv2/state/state.h>
#include <stdbool.h>

typedef struct {
  const char* folder;
  bool failed;  ///< and has complained
} Packing;

/// The data of the feature state:mapPath, for saving. A missing file keeps its own path.
LV2_State_Map_Path packing_map_path(Packing* packing);
