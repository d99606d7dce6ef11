// Rival places in the form: where the chart has the song, and where else the drummer may be. Each
// is scored on how like the part the beats have been, less the price of each departure from the
// written way. Real-time safe.
#pragma once

#include "part/drum_part.h"

enum { MOST_PLACES = 24 };

typedef struct {
  int bar, step;  ///< of the part, where the next beat begins
  float score;    ///< against the chart's
  bool is_extra;  ///< it has gone back for bars that are not written, and not yet left the section
} FormPlace;

/// The first is the chart's. Starts zeroed.
typedef struct {
  int count;
  FormPlace at[MOST_PLACES];
} Places;

/// Tells it where the chart has the next beat, which may be somewhere new.
void places_follow_chart(Places* places, int bar, int step);

/// Scores a beat, moves on by it, and branches at bar lines.
void places_hear(Places* places, const DrumPart* part, const HeardBeat* beat);

/// The same for a beat that says nothing.
void places_pass(Places* places, const DrumPart* part, int steps);

/// The bar that the song should go to, at the bar line so many steps on; or -1 to stay.
int places_choose(const Places* places, const DrumPart* part, int steps);
