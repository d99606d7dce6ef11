// Works out what our ports should be connected to, from the options and the ports
// that are there. connections.h makes it so. For the main thread.
#pragma once

#include <stdatomic.h>

#include "app/devices/auto_connect.h"
#include "app/devices/rig_options.h"
#include "base/error.h"
#include "base/log.h"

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
  Outputs outputs;
  const RigOptions* options;
  Log log;
  char devices[NAMED_PORTS][MOST_REPEATS][PORT_NAME_SIZE];  ///< of the named ports, once seen
  PortType destination_types[MOST_REPEATS];                 ///< the same
  KnownKit kit;
  OutputPorts output_ports;
  bool is_teaching;
  Wiring wiring;
  ConnectionList made, wanted;
  bool is_due;  ///< for an update
  atomic_bool changed, pulled;
} Connections;

/// Fills in `wanted` and `wiring`. Returns false if too many ports are named.
bool connection_plan_make(Connections* connections);

/// Says which named ports are not there.
bool connection_plan_check_names(Connections* connections, Error* error);

bool connection_list_holds(const ConnectionList* list, const Connection* connection);
