// The app's choice of a song. It travels as a plain struct, since both are built together.
#pragma once

#include <stdint.h>

#include "system/path.h"
#include "track/grid.h"

enum { SHORT_PATH_SIZE = 1024 };

typedef struct {
  int32_t song;     ///< from 0; or negative to stay
  int32_t purpose;  ///< a Purpose, for a song of the present list
  /// A set list to open at that song, or empty for the present one. Given again, a list is read
  /// again, and keeps its own place.
  char list[PATH_SIZE];
  char last_good[SHORT_PATH_SIZE];  ///< a copy of that, for if it cannot be read; or empty
  bool is_interrupted;  ///< by a fault, so that the band may be in the middle of the song,
  Ramp place;           ///< and was here, as a Readout had it
} SongRequest;
