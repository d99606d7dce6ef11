// Where new readings come from: guesses at the beat, and things that may just have happened to the
// song. Each enters at a price, and must earn it back on the strokes that follow. Real-time safe.
#pragma once

#include "track/bank.h"

/// Adds the readings that enter with a stroke at `time_s`.
void new_readings_add(Bank* bank, double time_s, const Style* style);
