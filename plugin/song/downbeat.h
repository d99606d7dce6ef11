// Decides when the song's bar line moves. Real-time safe.
#pragma once

#include "song/follower.h"

/// To be called once a reading has been adopted.
void downbeat_update(Follower* follower, const Reading* reading);
