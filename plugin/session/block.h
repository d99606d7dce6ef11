// One block of a session. Between its beginning and its end, the host gives the engine its input
// and advances it. Real-time safe.
#pragma once

#include "session/host_timing.h"
#include "session/session.h"

/// Nothing can be sent between blocks, so notes that were left sounding end in the next.
static inline void block_restart(Session* session) { session->restart = true; }

/// `controls` is NULL if none has changed, and `timing` if the host does not know it.
void block_begin(Session* session, uint32_t frames, const Settings* controls,
                 const HostTiming* timing);

Status block_end(Session* session);
