// What one reading expects in each slot: a prior, and two memories that learn by equation 14.
// It does not know where the bar begins, only how long it is. Real-time safe.
#pragma once

#include "listen/stroke.h"
#include "track/grid.h"

typedef struct {
  float passed;         ///< rises to 1 as the slot goes by, struck or not
  float struck;         ///< the share of those times that it was struck
  float voice[VOICES];  ///< and by each voice
} SlotMemory;

typedef struct {
  SlotMemory any_beat[SLOTS];
  SlotMemory bar[MOST_BEATS * SLOTS];
} Pattern;

/// A stroke's voices, as 0 or 1.
typedef struct {
  float on[VOICES];
} Voicing;

/// The chance that a slot is struck, before anything has been heard.
float pattern_prior(int slot, bool compound);

// `cell` is a place within the bar: from 0 to beats a bar times SLOTS.

/// The chance that a cell is struck at all.
float pattern_chance(const Pattern* pattern, int cell, bool compound);

/// The chance of these voices and no others, if it is.
float pattern_voicing_chance(const Pattern* pattern, int cell, const Voicing* voicing);

/// How a cell differed from the bars before, in hits.
typedef struct {
  float added, dropped;
} Change;

/// `voicing` is NULL for a rest.
Change pattern_learn(Pattern* pattern, int cell, const Voicing* voicing);
