// Where a band may go from the end of each section, when it does not go on as written.
#pragma once

#include "part/drum_part.h"

enum { PHRASE_BARS = 4 };

/// The sections must have their kinds. Not for the audio thread.
void exits_list(DrumPart* part);
