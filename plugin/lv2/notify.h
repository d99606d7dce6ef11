// Writes changed texts for the host, the next beat for a program that asks, and the readout for an
// open window. They come last in the block, so they never take room from MIDI. Real-time safe.
#pragma once

#include "lv2/instance.h"

/// Call it once a block, at its end.
void notify_write(Instance* self, OutputPort* port, const Status* status);
