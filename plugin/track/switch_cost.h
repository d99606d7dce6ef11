// What it costs a reading to disagree with the beat that is being played already. Real-time safe.
#pragma once

#include "track/reading.h"

/// The costs are in nats.
typedef struct {
  Ramp ramp;      ///< the beat to agree with; its bars begin at multiples of the beats in a bar
  float level;    ///< for half or double its tempo
  float tempo;    ///< for any other tempo
  float jump;     ///< the same for a descendant, which got there without losing its place
  float phase;    ///< at its tempo, for another phase
  float turn;     ///< and on top of that, for its off-beat
  float slip;     ///< those two for a descendant, which has paid in its score for getting there
  float bar;      ///< at its tempo, for another bar line
  float ceiling;  ///< no verdict counts for more than this
} SwitchCost;

/// How a reading stands once the judge's verdict and the switch cost are counted.
typedef struct {
  float bonus;   ///< nats to add to its score
  int downbeat;  ///< which of its beats, modulo the bar, begin bars
} Standing;

void switch_cost_standings(const SwitchCost* cost, const Reading* const* readings, int count,
                           int beats_per_bar, Standing* standings);

bool tempi_agree(double w, double other_w);

/// Whether two ramps tap the same beat, at the time of `a`.
bool ramps_agree(Ramp a, Ramp b);
