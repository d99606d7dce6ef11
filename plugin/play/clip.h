// A MIDI file, ready for the backing player. Not for the audio thread.
#pragma once

#include "midi/sequence.h"

/// Bounds the work that a clip can cause in one block.
enum { MOST_EVENTS_A_QUARTER = 4000 };

typedef struct Clip {
  Sequence sequence;
  double last_note_quarters;  ///< where its last note begins
  struct Clip* next;          ///< links clips that are waiting to be freed
} Clip;

/// Returns NULL on failure, with the cause in `error`.
Clip* clip_load(const char* path, const char** error);

/// Frees a clip and those linked to it.
void clip_free(Clip* clip);
