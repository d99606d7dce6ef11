// Keeps our ports connected: to those that were named, and with `--auto` to the kit
// and the sound card. For the main thread.
#pragma once

#include "app/devices/connection_plan.h"

/// `connections` must be zeroed.
void connections_init(Connections* connections, const RigOptions* options, Log log);

/// For any thread: a port has come or gone.
void connections_note_port(Connections* connections, bool is_there);

/// Makes the first connections.
bool connections_connect(Connections* connections, Outputs outputs, Error* error);

/// To be called when the ports that the options name have changed.
void connections_choose_again(Connections* connections, bool forgets_kit);

/// While a command is being taught, `--auto` hears every MIDI input, and keeps the one that has the
/// footswitch.
void connections_teach(Connections* connections, bool is_teaching);

/// Follows the ports that have come and gone, and says what it does. A connection that someone has
/// undone is left so until a port goes.
void connections_update(Connections* connections);

void connections_list(const Connections* connections, DeviceList* list);
