// How things stand under JACK, as of the last block.
#pragma once

#include "base/load_error.h"
#include "session/next_beat.h"
#include "session/readout.h"

enum { RECENT_HITS = 64 };

typedef struct {
  Status status;
  Readout display;  ///< it is up to a thirtieth of a second older
  NextBeat next_beat;
  double heard_s;                 ///< when that is heard, by wall_now_s()
  LoadError error;                ///< the plugin's last, or empty
  unsigned hits;                  ///< counts those that it has heard
  Mark recent_hits[RECENT_HITS];  ///< by their numbers, modulo that
  unsigned late_presses;          ///< counts those that came too late to be obeyed
  bool has_drummer;               ///< a take's drums are being played in
  int link_peers;                 ///< -1 without Link
} LiveReport;
