// Chooses the kit, the microphone and the speakers for `--auto`, from the machine's own ports.
#pragma once

#include "app/devices/ports.h"

enum { MOST_KNOWN_MODULES = 16 };

/// The drum modules that it has had, by device_name(). Starts zeroed.
typedef struct {
  int count;
  char names[MOST_KNOWN_MODULES][PORT_NAME_SIZE];
} KnownKit;

/// Takes in the drum modules that are there, unless all that it knows are gone. Returns the name of
/// one that is gone, or NULL.
const char* auto_connect_know_kit(KnownKit* kit);

/// The known modules; or if it has never had one, all MIDI inputs.
Ports auto_connect_kit(const KnownKit* kit);

/// The first audio input, unless it has had a drum module: a singer may be on that input.
Ports auto_connect_microphone(const KnownKit* kit);

/// The MIDI inputs that are not named like a drum module.
Ports auto_connect_pedals(void);

/// The names of the audio outputs, which last as long as the ports.
List auto_connect_speakers(void);
