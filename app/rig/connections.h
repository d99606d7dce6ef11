// Keeps the client's JACK ports connected: to those that were named, and with `--auto` to the kit
// and the sound card. For the main thread.
#pragma once

#include <jack/jack.h>
#include <stdatomic.h>

#include "app/cli/options.h"

typedef enum {
  SOCKET_IN,
  SOCKET_MIC,
  SOCKET_OUT,
  SOCKET_AUDIO,  ///< the first of the audio outputs
  SOCKETS = SOCKET_AUDIO + MOST_OUTPUTS
} Socket;

enum { PORT_NAME_SIZE = 320, NAMED_SOCKETS = SOCKET_OUT + 1, MOST_CABLES = 4 * MOST_REPEATS };

typedef struct {
  Socket socket;
  char other[PORT_NAME_SIZE];
} Cable;

typedef struct {
  int count;
  Cable at[MOST_CABLES];
} Loom;

typedef struct {
  jack_client_t* client;
  jack_port_t* ours[SOCKETS];  ///< NULL for audio that is not in use
  Outputs outputs;
  const Options* options;
  char devices[NAMED_SOCKETS][MOST_REPEATS][PORT_NAME_SIZE];  ///< of the named ports, once seen
  Loom made, wanted;
  atomic_bool changed, pulled;
} Cables;

/// Registers the client's ports. It must not be active yet.
bool cables_init(Cables* cables, jack_client_t* client, const Options* options, const Host* host);

/// Makes the first connections. Complains if it returns false.
bool cables_connect(Cables* cables);

/// Follows the ports that have come and gone, and says what it does. A connection that someone has
/// undone is left so until a port goes.
void cables_tend(Cables* cables);
