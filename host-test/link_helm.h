// Decides how to keep a Link session with the song: by its tempo alone, but for where a song starts
// and where its bar line moves. It knows no network and no clock.
#pragma once

#include "link_session.h"
#include "lv2/display.h"

/// Starts zeroed.
typedef struct {
  bool leading;
  uint32_t starts;  ///< which song it leads
  int peers;
  double bpm;  ///< the drummer's
} Helm;

/// The song will be at `course` in `ahead_s` from the state's moment.
SessionChange helm_steer(Helm* helm, const SessionState* session, Course course, double ahead_s);
