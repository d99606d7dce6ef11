// A sequencer that follows the plugin's MIDI clock, and is checked against its click.
#pragma once

#include "rig.h"

typedef struct {
  bool playing;
  int position;  ///< in ticks, of the next
  int clicks;
  int wrong_bars;        ///< clicks that it did not have on their beat of the bar, while playing
  int wrong_beats;       ///< clicks that were not 24 ticks after the one before
  double most_change;    ///< from one tick's length to the next, as a share
  double closest_s;      ///< between two ticks
  double after_start_s;  ///< the least from Start or Continue to the next tick
  double locating_s;     ///< the least from a song position to Start or Continue

  int since_beat;
  double tick_s, length_s, start_s, position_s;
} Sequencer;

/// As it stands after all the output so far. It has four beats a bar.
Sequencer sequencer_follow(const Rig* rig);
