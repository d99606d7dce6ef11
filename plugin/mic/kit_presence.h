// Whether attacks come from a kit in front of the microphone. Its strokes stand far above what
// sounds between them, and the detector is sure of them. A strummed guitar, or a record over the
// hall's speakers, has attacks too, but seldom both of those. Real-time safe.
#pragma once

#include "mic/attack.h"
#include "mic/timbre.h"

enum { FLOOR_BLOCKS = 32, WEIGHED_ATTACKS = 24 };

/// Zeroed, it has heard only silence.
typedef struct {
  float floor[FLOOR_BLOCKS];  ///< the power of the middle registers, over the last two seconds
  float gathered;             ///< for the next of those
  unsigned hops, attacks;
  int others;      ///< attacks in a row that were no kit's
  double until_s;  ///< when such a sound may be taken to have stopped
  struct {
    double time_s;
    float level_db, certainty;
  } recent[WEIGHED_ATTACKS];
} KitPresence;

void kit_presence_hear(KitPresence* presence, const Timbre* hop);

/// Fills in an attack's clearance and doubt, by it and those just before it.
void kit_presence_judge(KitPresence* presence, Attack* attack);
