// A file may play several ports, each with 16 channels, and Forebeat has one. Not for the audio
// thread.
#pragma once

#include "midi/sequence.h"

enum { MOST_PORTS = 16 };

/// Each event's `time_s` has its port, and is left at 0. A channel that an earlier port has notes
/// on moves to a free one, or if there is none, is lost. The drum channels are joined.
void ports_join(Sequence* file);
