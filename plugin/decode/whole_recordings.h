// The recordings that have been decoded and are still in use, so that a song which is loaded again
// with the same files need not be decoded again. For any thread but the audio thread.
#pragma once

#include "clip/recording.h"

/// Is part of what it stands for, and starts zeroed.
typedef struct WholeRecording {
  Recording* recording;
  uint64_t key;  ///< of all that its sound depends on, but for its levels
  struct WholeRecording* next;
} WholeRecording;

void whole_recordings_add(WholeRecording* whole);

/// Before it is freed. Does nothing if it was not added.
void whole_recordings_remove(const WholeRecording* whole);

/// Gives a share of the newest with that key, or NULL.
Recording* whole_recordings_share(uint64_t key);
