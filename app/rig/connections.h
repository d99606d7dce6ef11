// Keeps the client's JACK ports connected: to those that were named, and with `--auto` to the kit
// and the sound card. For the main thread.
#pragma once

#include "app/rig/device_list.h"
#include "app/rig/pedal_search.h"

enum { NAMED_PORTS = CLIENT_MIDI_OUT + 1, MOST_CONNECTIONS = 4 * MOST_REPEATS };

typedef struct {
  ClientPort own;
  char other[PORT_NAME_SIZE];
} Connection;

typedef struct {
  int count;
  Connection at[MOST_CONNECTIONS];
} ConnectionList;

typedef struct {
  jack_client_t* client;
  jack_port_t* const* ours;  ///< the JackHost's
  Outputs outputs;
  const RigOptions* options;
  Say say;
  char devices[NAMED_PORTS][MOST_REPEATS][PORT_NAME_SIZE];  ///< of the named ports, once seen
  PortType destination_types[MOST_REPEATS];                 ///< the same
  KnownKit kit;
  OutputPorts output_ports;
  PedalSearch search;
  bool is_teaching;
  Wiring wiring;
  ConnectionList made, wanted;
  bool is_due;  ///< for an update
  atomic_bool changed, pulled;
} Connections;

/// The client must not be active yet. Returns false if the server refuses.
bool connections_init(Connections* connections, jack_client_t* client, const RigOptions* options,
                      Say say);

/// Makes the first connections. Complains if it returns false.
bool connections_connect(Connections* connections, const JackHost* jack);

/// To be called when the ports that the options name have changed.
void connections_choose_again(Connections* connections, bool forgets_kit);

/// While a command is being taught, `--auto` hears every MIDI input, and keeps the one that has the
/// footswitch.
void connections_teach(Connections* connections, bool is_teaching);

/// Follows the ports that have come and gone, and says what it does. A connection that someone has
/// undone is left so until a port goes.
void connections_update(Connections* connections);
