// Keeps the drummer's tempo through the last song that was played.
#pragma once

#include "app/playback/live_report.h"

enum { MOST_LOGGED_BARS = 1000 };

typedef struct {
  char title[NAME_SIZE];
  int count;
  struct {
    float bpm, written_bpm;
  } bars[MOST_LOGGED_BARS];  ///< as they were played
  int section_count;
  Section sections[MOST_SECTIONS];  ///< by those
} SongTempi;

/// Starts zeroed.
typedef struct {
  SongTempi last, present;
  unsigned songs;      ///< counts those that have been the last
  int bar, bars_left;  ///< as of the last to be logged
} TempoLog;

void tempo_log_follow(TempoLog* log, const LiveReport* report);
