// While a command is being taught, tells which of the other MIDI inputs its footswitch is on. They
// all merge in our one input, so a second client listens to each apart. For the main thread.
#pragma once

#include <jack/jack.h>
#include <stdatomic.h>

#include "app/devices/ports.h"

enum { MOST_SEARCHED = 16 };

/// Starts zeroed.
typedef struct {
  jack_client_t* client;  ///< NULL while there is no search
  int count;
  struct {
    jack_port_t* port;
    char device[PORT_NAME_SIZE];
    _Atomic double pressed_s;
    atomic_bool was_note;
  } inputs[MOST_SEARCHED];
} PedalSearch;

/// If it cannot listen, it finds nothing.
void pedal_search_open(PedalSearch* search, const char* server, const Ports* inputs);

/// Gives what pedal_search_end() does.
const char* pedal_search_close(PedalSearch* search, double since_s, bool* was_note);
