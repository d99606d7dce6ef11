// Copies the files that a state refers to into its folder, so that the folder can travel. lilv
// would only link to them.
#pragma once

#include <lv2/state/state.h>
#include <stdbool.h>

#include "base/error.h"
#include "system/path.h"

typedef struct {
  const char* folder;
  Error error;                                    ///< empty unless one could not be copied
  char midi_from[PATH_SIZE], midi_to[PATH_SIZE];  ///< a MIDI file that went along with audio
} StateFiles;

/// The data of the feature state:mapPath, for saving. An audio file takes its MIDI file along. A
/// set list must stay with its clips, so unless it is in the folder it keeps its path, as does a
/// file that is missing.
LV2_State_Map_Path state_files_map_path(StateFiles* files);
