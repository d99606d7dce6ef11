// What the buttons, pads and trigger ports do in Beat mode. Some let go of Hold or Repeat in the
// settings, so beat_mode_configure() must follow. Real-time safe.
#pragma once

#include "engine/beat_mode.h"
#include "listen/pads.h"

void command_run(BeatMode* mode, Settings* settings, Role role, double now_s);

/// Returns false if the set list has no other song of this number.
bool command_choose_song(BeatMode* mode, Settings* settings, int song);

/// From 0, as the song is arranged.
void command_choose_section(BeatMode* mode, Settings* settings, int section, double now_s);
