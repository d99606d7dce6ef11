// Generated sounds for a microphone to hear. The detector has been trained on none of them.
#pragma once

#include "app/demo/drum_synth.h"

/// Free `samples` when done.
MonoSound track_silent(double rate_hz, double seconds);

/// Adds one track to another with a given peak, and frees the first.
void track_mix(MonoSound* into, MonoSound added, double peak_db);

/// Each note-on as a drum of a small synthetic kit.
MonoSound synthesise_drums(const Sequence* midi, double rate_hz, double seconds);

MonoSound synthesise_hum(double rate_hz, double seconds);
MonoSound synthesise_talk(double rate_hz, double seconds);
MonoSound synthesise_applause(double rate_hz, double seconds);
