// Chooses which ways of taking a stroke live on: the best, less those that add nothing to them.
// Real-time safe.
#pragma once

#include "track/reading.h"

enum { MOST_CANDIDATES = MOST_READINGS * (MOST_BRANCHES + 1) };

typedef struct {
  Branch branch;
  float rank;  ///< score and standing
  int parent;  ///< its reading's index in the pool
} Candidate;

/// How many live on.
typedef struct {
  int fewest, most;
  float hopeless;  ///< nats behind the best, beyond which only the fewest do
} Beam;

/// Fills `survivors`, best first. Returns how many.
int ranking_choose(const Candidate* candidates, int count, const Reading* pool, const Style* style,
                   Beam beam, Candidate* survivors);
