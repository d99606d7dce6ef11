// Gives the drummer's bar, beat and tempo to JACK's transport. For the audio thread.
#pragma once

#include <jack/jack.h>

#include "engine/settings.h"

/// As of the start of the next cycle.
typedef struct {
  bool rolling;
  double beats;      ///< from the first downbeat
  int bar;           ///< from 1
  double bar_start;  ///< in beats, as is its length
  double bar_beats;
  double bpm;
} Timebase;

/// Takes the status at the end of a cycle, and starts and stops the transport with the song.
void timebase_follow(Timebase* timebase, jack_client_t* client, const Status* status,
                     double lead_s);

/// A JackTimebaseCallback, whose `data` is the Timebase.
void timebase_report(jack_transport_state_t state, jack_nframes_t frames, jack_position_t* position,
                     int moved, void* data);
