// How far a grid that was found in music can be trusted, and what else it might be.
#pragma once

#include "app/analysis/beat_grid.h"
#include "app/analysis/frames.h"
#include "app/content/envelope.h"

enum { MOST_OTHER_GRIDS = 3, MOST_PASSAGES = 6 };

/// Zeroed, it is sure. One that is not may know of no other grid, and of no passage.
typedef struct {
  bool is_unsure;
  int other_count, passage_count;
  GridEdit others[MOST_OTHER_GRIDS];  ///< each of which changes one thing, and is nearly as likely
  Span passages[MOST_PASSAGES];       ///< in order, where the beats may be wrong
} Doubt;

void doubt_add_other(Doubt* doubt, GridEdit other);

// The rest go by what the beat network says.

/// The grid may be empty.
bool has_a_beat(const BeatGrid* grid, const Frames* chances);

/// Adds the passages where the beats are unclear, or slip, and the odd bars.
void doubt_beats(const BeatGrid* grid, const Frames* chances, Doubt* doubt);

/// Adds another beat one, or another meter, if that fits nearly as well.
void doubt_bars(const BeatGrid* grid, const Frames* chances, Doubt* doubt);
