// The part of Beat mode that tells of the form: spoken cues, what the sections send, and timecode.
// Real-time safe.
#pragma once

#include "engine/beat_parts.h"

/// Whether a song with spoken cues is in force; and whether a guide track is to give them.
bool announcing_has_cues(const BeatMode* mode);
bool announcing_has_guide(const BeatMode* mode);

/// To be called when another clip has been put in force, and when the pulse has started.
void announcing_load(BeatMode* mode);
void announcing_start(BeatMode* mode);

/// To be called when the pulse has given a tick.
void announcing_tick(BeatMode* mode, int64_t tick, double now_s);

/// The place in the recording.
typedef struct {
  int hour;  ///< 0 if there is none
  double time_s, speed;
} TimecodePlace;

/// That of the sound which is sent now.
TimecodePlace announcing_place(const BeatMode* mode, double now_s);
