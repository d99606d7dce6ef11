// What Beat mode shows on its output ports and in the window. Real-time safe.
#pragma once

#include "engine/beat_parts.h"

Status beat_mode_status(const BeatMode* mode, double now_s);
