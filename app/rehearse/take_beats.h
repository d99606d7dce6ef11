// Finds the beats of a take. The follower hears it as it would on stage, but each stroke then gets
// the place that it had in hindsight, and the beats are drawn through the strokes on both sides.
#pragma once

#include "app/analysis/beat_grid.h"
#include "app/rehearse/drum_take.h"
#include "clip/tempo_map.h"

/// What is known of the song beforehand.
typedef struct {
  Chart chart;
  TempoMap map;  ///< with no clip, if its tempo is not
  int count_beats;
  int64_t drummed_bars;  ///< as far as the last in which its part has drums, or 0
  bool keeps_quarters;   ///< whatever meter is found, its beat is to be written as one
} Expectation;

/// Starts zeroed. The grid is to be freed.
typedef struct {
  BeatGrid grid;        ///< it is empty if no beat was found, and its beats have no places yet
  bool is_counted;      ///< its first beat is then bar 1's, and else the first that was played in
  int first, end;       ///< the strokes that are of the song
  float placed;         ///< the share of those that were on its beat
  float lead, verdict;  ///< the followed reading's, as means
} TakeBeats;

/// Returns false if memory runs out.
bool take_beats_find(const DrumTake* take, const Expectation* expected, TakeBeats* beats);
