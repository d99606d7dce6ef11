// How things stand in live playing, as of the last block.
#pragma once

#include "app/playback/latency_test.h"
#include "app/playback/take_feed.h"
#include "base/error.h"
#include "session/next_beat.h"
#include "session/readout.h"
#include "session/section_row.h"

typedef struct {
  Status status;
  Readout display;  ///< it is up to a thirtieth of a second older
  SectionRow row;   ///< and so is this
  NextBeat next_beat;
  double heard_s;          ///< when that is heard, by wall_now_s()
  char error[ERROR_SIZE];  ///< the processor's last, or empty
  unsigned hits;           ///< counts those that it has heard
  Hit last_hit;
  TakeProgress take;
  LatencyTest latency_test;
  unsigned late_presses;  ///< counts those that came too late to be obeyed
  bool has_drummer;       ///< a test signal's drums are being played in
  int link_peers;         ///< -1 without Link
} LiveReport;
