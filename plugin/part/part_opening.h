// What a part has around the downbeat that a count leads to. Real-time safe.
#pragma once

#include "part/drum_part.h"
#include "song/count/entry.h"

/// For a start at a bar of the form. With no part, nothing is known.
WrittenOpening part_opening(const DrumPart* part, const Chart* chart, int64_t bar);
