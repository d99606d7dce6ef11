// Gives the drummer's bar, beat and tempo to JACK's transport. For the audio thread.
#pragma once

#include <jack/jack.h>

#include "engine/settings.h"

typedef struct {
  bool rolling;
  double beats;  ///< from the first downbeat to the start of the next cycle
  double bpm;
  int beats_per_bar;
} Timebase;

/// Takes the status at the end of a cycle, and starts and stops the transport with the song.
void timebase_follow(Timebase* timebase, jack_client_t* client, const Status* status,
                     int beats_per_bar, double lead_s);

/// A JackTimebaseCallback, whose `data` is the Timebase.
void timebase_report(jack_transport_state_t state, jack_nframes_t frames, jack_position_t* position,
                     int moved, void* data);
