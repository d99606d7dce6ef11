// Keeps what the drummer plays in a rehearsal.
#pragma once

#include "app/player/messages.h"
#include "app/rehearse/drum_take.h"

/// Starts zeroed.
typedef struct {
  Purpose purpose;  ///< PURPOSE_PERFORM while there is no rehearsal
  unsigned number;  ///< by which the player knows the take
  bool is_over;     ///< the song has ended, and the take waits to be learned
  int song;         ///< from 0
  char title[NAME_SIZE];
  DrumTake take;
} Recorder;

/// Each drops any take that there was.
void recorder_start(Recorder* recorder, Purpose purpose, int song, const char* title);
void recorder_clear(Recorder* recorder);

void recorder_hear(Recorder* recorder, const TakenHits* hits);
void recorder_follow(Recorder* recorder, const TakeProgress* progress);

/// Ends any take where it is.
void recorder_stop(Recorder* recorder);
