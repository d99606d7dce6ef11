// MIDI clock: the pulse's ticks, with Start, Stop, Continue and song position. Real-time safe.
#pragma once

#include "play/ledger.h"
#include "song/pulse.h"

typedef struct {
  bool started;      ///< the followers are playing
  int64_t expected;  ///< the beat that they will play next
} Clock;

/// To be called on each tick of the pulse.
void clock_tick(Clock* clock, Ledger* ledger, SongTime now, Chart chart);

void clock_stop(Clock* clock, Ledger* ledger);
