// The plugin's run(), and the engine's way out through its ports. Real-time safe.
#pragma once

#include "lv2/instance.h"

EngineOutput process_outlet(Instance* self);
void process_run(LV2_Handle handle, uint32_t frames);
