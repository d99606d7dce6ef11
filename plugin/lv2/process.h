// The plugins' run(): ports in, a block of the processor, and ports out. Real-time safe.
#pragma once

#include "lv2/instance.h"

void process_run(LV2_Handle handle, uint32_t frames);
