// Decides how to keep a Link session with the song: by its tempo alone, but for where a song starts
// and where its bar line moves. It knows no network and no clock.
#pragma once

#include "app/link/link_session.h"
#include "session/next_beat.h"

/// Starts zeroed.
typedef struct {
  NextBeat aim;
  long long clock_us;  ///< that the aim is as of
  NextBeat led;        ///< the last aim whose bar the session has
  int peers;
  long long playing_us;  ///< when the session was last seen to play
} LinkSteering;

/// What it is told is as of the state's moment.
LinkChange link_steer(LinkSteering* steering, const LinkState* session, const NextBeat* told);
