// The named places in an audio file, which become its sections once its tempo is known.
#pragma once

#include <stddef.h>

#include "form/form.h"

typedef struct {
  double time_s;
  char name[NAME_SIZE];
} Marker;

/// In order of time.
typedef struct {
  int count;
  Marker at[MOST_SECTIONS];
} Markers;

/// The name has up to `size` bytes, in any encoding, and may be empty. Not for the audio thread.
void markers_add(Markers* markers, double time_s, const char* name, size_t size);

/// Whether they mark a loop's beats or hits, as samplers have them, and not its sections.
bool markers_are_slices(const Markers* markers);
