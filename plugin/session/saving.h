// Keeps a copy of the state where another thread can save it, without a lock.
#pragma once

#include "session/session.h"

/// Call it last in each block. Real-time safe.
void saving_publish(Session* session);

/// The latest, for the thread that saves and restores. It lasts until that next does either.
const SavedState* saving_state(Session* session);
