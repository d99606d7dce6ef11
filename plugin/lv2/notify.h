// Fills the notify port: changed texts for the host, and the display for an open window.
// It is a port of its own, so it never takes room from MIDI. Real-time safe.
#pragma once

#include "lv2/instance.h"

/// Notes a hit or a prediction for the next display.
void notify_mark(Instance* self, Mark mark);

/// Call it once a block, at its end.
void notify_write(Instance* self, const Status* status);
