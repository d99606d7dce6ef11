// Leads a Link session, from a thread of its own.
#pragma once

#include "base/error.h"
#include "session/next_beat.h"

typedef struct LinkLeader LinkLeader;

/// The sound server's clock, in microseconds.
typedef uint64_t (*AudioClock)(void);

/// Joins the session.
LinkLeader* link_leader_start(AudioClock clock, Error* error);

/// Stops the session if a song plays, and leaves it. NULL is ignored.
void link_leader_end(LinkLeader* leader);

// The rest is real-time safe.

/// Gives the song's next beat, as of a time on that clock.
void link_leader_tell(LinkLeader* leader, NextBeat next_beat, uint64_t at_us);

/// The others' tempo; or 0 if there are none, or it is ours.
float link_leader_hint(const LinkLeader* leader);

int link_leader_peers(const LinkLeader* leader);
