// While a command is being taught, tells which of the other MIDI inputs its footswitch is on. They
// all merge in our one input, so a second client listens to each apart. For the main thread.
#pragma once

#include <stdatomic.h>

#include "app/jack/auto_connect.h"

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
void pedal_search_start(PedalSearch* search, const RigOptions* options, const Ports* inputs);

/// Returns the device_name() of the input that has just had a press, or NULL; and whether that
/// press was a note.
const char* pedal_search_end(PedalSearch* search, bool* was_note);
