// Chooses the kit, the microphone and the speakers for `--auto`, from the machine's own ports.
#pragma once

#include <jack/jack.h>

#include "app/rig/rig_options.h"

typedef struct {
  int count;
  jack_port_t* at[MOST_REPEATS];
} Ports;

/// The MIDI inputs that are named like a drum module, or if there is none, all of them.
Ports auto_connect_kit(jack_client_t* client);

/// The first audio input, unless there is a drum module.
Ports auto_connect_microphone(jack_client_t* client);

/// The first audio outputs.
Ports auto_connect_speakers(jack_client_t* client, int count);
