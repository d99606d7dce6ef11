// Finds the JACK server, which may be PipeWire.
#pragma once

#include <jack/jack.h>

#include "app/rig/rig_options.h"

/// Complains if it returns NULL. With `--auto`, a program that finds only PipeWire starts again
/// under pw-jack, and this does not return.
jack_client_t* server_join(const RigOptions* options);
