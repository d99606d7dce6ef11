// Takes what a microphone has heard as hits, beside those that come as MIDI. Real-time safe.
#pragma once

#include "engine/engine.h"

/// Each must be called at a frame inside a block.
void microphone_note_level(Engine* engine, MicLevel level);
void microphone_receive(Engine* engine, const Attack* attack);
