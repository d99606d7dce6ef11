// Keeps the client's JACK ports connected: to those that were named, and with `--auto` to the kit
// and the sound card. For the main thread.
#pragma once

#include <jack/jack.h>
#include <stdatomic.h>

#include "app/cli/options.h"

typedef enum {
  CLIENT_MIDI_IN,
  CLIENT_MIC_IN,
  CLIENT_MIDI_OUT,
  CLIENT_AUDIO_OUT,  ///< the first of the audio outputs
  CLIENT_PORTS = CLIENT_AUDIO_OUT + MOST_OUTPUTS
} ClientPort;

enum {
  PORT_NAME_SIZE = 320,
  NAMED_PORTS = CLIENT_MIDI_OUT + 1,
  MOST_CONNECTIONS = 4 * MOST_REPEATS
};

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
  jack_port_t* ours[CLIENT_PORTS];  ///< NULL for audio that is not in use
  Outputs outputs;
  const Options* options;
  char devices[NAMED_PORTS][MOST_REPEATS][PORT_NAME_SIZE];  ///< of the named ports, once seen
  ConnectionList made, wanted;
  atomic_bool changed, pulled;
} Connections;

/// Registers the client's ports. It must not be active yet.
bool connections_init(Connections* connections, jack_client_t* client, const Options* options,
                      const Host* host);

/// Makes the first connections. Complains if it returns false.
bool connections_connect(Connections* connections);

/// Follows the ports that have come and gone, and says what it does. A connection that someone has
/// undone is left so until a port goes.
void connections_update(Connections* connections);
