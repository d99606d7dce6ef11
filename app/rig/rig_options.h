// What the user has asked of the JACK client and its connections.
#pragma once

#include "app/rig/roles/output_ports.h"

typedef struct {
  const char *name, *server;
  List sources, microphones, destinations;
  List pedals;                 ///< MIDI inputs that are heard beside the kit, whichever that is
  const OutputPorts* outputs;  ///< for if no destination is an audio port; or NULL
  bool may_have_moved;         ///< to another rig, since their ports were found
  bool automatic, window, link, timebase, no_latency;
  char** words;  ///< the command line from its command on, to start again with
  int word_count;
} RigOptions;

/// Tells the user one line of news.
typedef void (*Say)(const char* format, ...) __attribute__((format(printf, 1, 2)));
