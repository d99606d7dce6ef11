// Where the backing's recording will be a moment from now, which the stretchers need to know.
// Real-time safe.
#pragma once

#include "engine/beat_parts.h"
#include "sound/playhead.h"

/// The pulse as it will go on for a while, unless the drummer changes it.
typedef struct {
  const BeatMode* mode;
  bool has_recording;  ///< in this song or the next
  bool has_guide;      ///< that gives the cues, and so is read elsewhere at times
  double heard_s;      ///< when the sound that is sent now is heard
  Pulse pulse;
  TempoMap segue;  ///< the song that this one is about to run into; it has no clip if there is none
  double segue_w;
} PlayheadForecast;

void playhead_forecast_make(PlayheadForecast* forecast, const BeatMode* mode, double now_s);

/// Where the hall or the ears should be in the recording, for the sound that is sent so long after
/// that.
Playhead playhead_forecast_at(const PlayheadForecast* forecast, Bus bus, double ahead_s);
