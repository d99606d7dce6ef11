// Writes changed texts for the host, the course for a program that asks, and the display for an
// open window. They come last in the block, so they never take room from MIDI. Real-time safe.
#pragma once

#include "lv2/instance.h"

/// Notes a hit or a prediction for the next display.
void notify_mark(Instance* self, Mark mark);

/// Call it once a block, at its end.
void notify_write(Instance* self, Output out, const Status* status);
