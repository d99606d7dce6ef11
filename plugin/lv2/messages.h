// The audio thread's side of everything but MIDI and ports: messages from the host and the window,
// and what other threads have loaded. Real-time safe.
#pragma once

#include "lv2/instance.h"

void messages_receive(Instance* self, const LV2_Atom* atom);

/// Takes up a restored session, if one is waiting.
void messages_collect(Instance* self);

LV2_Worker_Status messages_work_response(LV2_Handle handle, uint32_t size, const void* data);

/// Hands changes over to be saved and spent clips to be freed, and asks for what is to be loaded.
/// Call it last in each block.
void messages_hand_over(Instance* self);
