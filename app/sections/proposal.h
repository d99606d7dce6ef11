// Proposes a song's sections: by the cues of its guide track, or else by where its music repeats
// and changes. Their names are guessed from which come again, and which are loudest.
#pragma once

#include "app/analysis/beat_grid.h"
#include "app/analysis/song_files.h"
#include "app/sections/tones.h"

typedef struct {
  int count;  ///< 0 if it has none to propose
  Section at[MOST_SECTIONS];
  bool is_by_guide;
} Proposal;

/// The grid has its first bar at the beat `first`, and counts until `end_s`. Returns false if
/// memory runs out.
bool proposal_make(const SongFiles* files, const Frames* tones, const BeatGrid* grid, int first,
                   double end_s, Proposal* proposal);
