// Messages from the host and the window: all input but MIDI and controls. Real-time safe.
#pragma once

#include "lv2/instance.h"

void messages_receive(Instance* self, const LV2_Atom* atom);
