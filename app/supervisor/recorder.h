// Keeps what the drummer plays in a rehearsal, from the player's reports.
#pragma once

#include "app/rehearse/drum_take.h"
#include "app/rig/live_report.h"
#include "engine/purpose.h"

/// Starts zeroed.
typedef struct {
  Purpose purpose;  ///< PURPOSE_PERFORM while there is no rehearsal
  enum {
    RECORDER_ASKING,  ///< the player has yet to take it up
    RECORDER_LISTENING,
    RECORDER_OVER,  ///< the song has ended, and the take waits to be learned
  } stage;
  int song;  ///< from 0
  char title[NAME_SIZE];
  unsigned hits;    ///< the player's count of them, as far as they have been taken
  double origin_s;  ///< the player's time at the take's start
  uint32_t cued;    ///< the player's count of songs, at the last that gave a cue
  DrumTake take;
} Recorder;

/// Each drops any take that there was.
void recorder_start(Recorder* recorder, Purpose purpose, int song, const char* title);
void recorder_clear(Recorder* recorder);

void recorder_hear(Recorder* recorder, const LiveReport* report);

/// Ends the take where it is, unless it is over.
void recorder_stop(Recorder* recorder);
