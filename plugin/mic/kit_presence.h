// Whether attacks come from a kit in front of the microphone. Its strokes stand far above what
// sounds between them, and the detector is sure of them. A strummed guitar, or a record over the
// hall's speakers, has attacks too, but seldom both of those. Real-time safe.
#pragma once

#include "mic/attack.h"
#include "mic/timbre.h"

enum { FLOOR_BLOCKS = 32, WEIGHED_ATTACKS = 32 };

typedef struct {
  double time_s;
  float level_db, certainty;
} WeighedAttack;

/// Zeroed, it has heard only silence.
typedef struct {
  float floor[FLOOR_BLOCKS];  ///< the power of the middle registers, over the last two seconds
  float gathered;             ///< for the next of those
  unsigned hops, attacks;
  double began_s;        ///< the first attack since a pause
  float kit_db;          ///< how loud a kit has been, if `kit_s` is above 0,
  double kit_s;          ///< as it stood then
  double drums_until_s;  ///< up to which drums are taken to go on
  struct {
    int in_a_row;    ///< attacks that were no more like a kit than this
    double until_s;  ///< up to which that is taken to go on
  } of[RESEMBLANCES];
  WeighedAttack recent[WEIGHED_ATTACKS];
} KitPresence;

void kit_presence_hear(KitPresence* presence, const Timbre* hop);

/// Fills in an attack's clearance and resemblance, by it and those just before it.
void kit_presence_judge(KitPresence* presence, Attack* attack);
