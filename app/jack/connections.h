// Keeps the client's JACK ports connected: to those that were named, and with `--auto` to the kit
// and the sound card. For the main thread.
#pragma once

#include "app/jack/connection_plan.h"

/// The client must not be active yet. Returns false if the server refuses.
bool connections_init(Connections* connections, jack_client_t* client, const RigOptions* options,
                      Log log);

/// Makes the first connections.
bool connections_connect(Connections* connections, const JackClient* jack, Error* error);

/// To be called when the ports that the options name have changed.
void connections_choose_again(Connections* connections, bool forgets_kit);

/// While a command is being taught, `--auto` hears every MIDI input, and keeps the one that has the
/// footswitch.
void connections_teach(Connections* connections, bool is_teaching);

/// Follows the ports that have come and gone, and says what it does. A connection that someone has
/// undone is left so until a port goes.
void connections_update(Connections* connections);
