// One block of a session. Between its beginning and its end, the host gives the engine its input
// and advances it. Real-time safe.
#pragma once

#include "session/session.h"

/// What our own program knows about time, and other hosts cannot say.
typedef struct {
  uint32_t lost_frames;  ///< since the last block
  Latency latency;
} HostTiming;

/// Nothing can be sent between blocks, so notes that were left sounding end in the next.
static inline void block_restart(Session* session) { session->restart = true; }

/// `timing` is NULL if the host does not know it.
void block_begin(Session* session, uint32_t frames, bool freewheel, const HostTiming* timing);

Status block_end(Session* session);
