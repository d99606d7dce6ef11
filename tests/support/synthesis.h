// Generated sounds for a microphone to hear. The detector has been trained on none of them.
#pragma once

#include "app/demo/drum_synth.h"

/// Free `samples` when done.
Track track_silent(double rate_hz, double seconds);

/// Adds one track to another with a given peak, and frees the first.
void track_mix(Track* into, Track added, double peak_db);

/// Each note-on as a drum of a small synthetic kit.
Track synthesise_drums(const Sequence* midi, double rate_hz, double seconds);

Track synthesise_hum(double rate_hz, double seconds);
Track synthesise_talk(double rate_hz, double seconds);
Track synthesise_applause(double rate_hz, double seconds);
