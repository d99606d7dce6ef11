// Turns a cue into an OSC message. docs/osc.md defines them. Not for the audio thread.
#pragma once

#include "engine/settings.h"
#include "play/cue.h"

enum { LONGEST_PACKET = 128 };

/// Returns the packet's size, or 0 if the profile has no message for the cue.
size_t profile_encode(Profile profile, Cue cue, uint8_t packet[LONGEST_PACKET]);
