// Keeps a player running, with a sound server of the app's own if there is no other. These calls
// are for the main thread; any thread may make those of the headers below.
#pragma once

#include "app/supervisor/orders.h"
#include "app/supervisor/place.h"

/// `supervisor` must be zeroed, but for its memory, `client`, `say` and its server's locks.
void supervisor_init(Supervisor* supervisor);

/// Waits a moment for the player to say something.
void supervisor_update(Supervisor* supervisor);

void supervisor_end(Supervisor* supervisor);
