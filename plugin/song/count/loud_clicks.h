// Finds a count by microphone while something else is sounding, such as a guitar or house music:
// four even clicks that stand out from all around them. Real-time safe.
#pragma once

#include "listen/stroke.h"
#include "song/count/count.h"

enum { KEPT_SOUNDS = 48, LOUD_CLICKS = 4 };

typedef struct {
  double time_s;
  int level_db, clearance_db;
  bool is_stick;
} RecentSound;

/// Zeroed, it has heard none.
typedef struct {
  int count;
  RecentSound at[KEPT_SOUNDS];  ///< the newest first
} RecentSounds;

typedef struct {
  double times_s[LOUD_CLICKS];
  int sticks;         ///< how many of them were taken for those
  int clearance_db;   ///< the least that they have
  int background_db;  ///< the level up to which a later sound is no click, and no drum
} LoudClicks;

void recent_sounds_add(RecentSounds* recent, const Stroke* stroke);

/// Returns whether the newest sound is the last of such clicks.
bool loud_clicks_find(const RecentSounds* recent, LoudClicks* clicks);
