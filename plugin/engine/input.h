// Sorts the MIDI that comes in: hits, pads and footswitches, a keyboard, and what is passed
// through. Real-time safe.
#pragma once

#include "engine/engine.h"

/// Takes a message at the engine's present frame, which must lie inside a block.
void input_receive(Engine* engine, const uint8_t* bytes, size_t size);
