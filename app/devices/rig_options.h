// What the user has asked of the devices.
#pragma once

#include "app/devices/output_ports.h"

typedef struct {
  const char *name, *server;
  List sources, microphones, destinations;
  List pedals;                 ///< MIDI inputs that are heard beside the kit, whichever that is
  const OutputPorts* outputs;  ///< for if no destination is an audio port; or NULL
  bool may_have_moved;         ///< to another rig, since their ports were found
  bool automatic, link, timebase, no_latency;
  char** words;  ///< the command line from its command on, to start again with
  int word_count;
} RigOptions;
