// `forebeat grid`.
#pragma once

#include "app/edit/timing.h"

typedef struct {
  const char* list_path;
  const char* song;    ///< its number from 1, or the start of its title
  bool has_one_tempo;  ///< which is fitted before the edit
  GridEdit edit;
  const char* audio;  ///< where to write it with a click, or NULL
} RegridJob;

/// Changes a listed song's grid, and says what it is.
bool regrid(const RegridJob* job, Error* error);
