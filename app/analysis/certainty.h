// Whether a grid that was found in music can be trusted.
#pragma once

#include "app/analysis/beat_grid.h"
#include "app/analysis/frames.h"

typedef enum { BEAT_NONE, BEAT_UNSURE, BEAT_SURE } Certainty;

/// By what the beat network says, and the time of the first sound. The grid may be empty.
Certainty certainty_of(const BeatGrid* grid, const Frames* chances, double begins_s);
