// Finds the JACK server, which may be PipeWire.
#pragma once

#include <jack/jack.h>

#include "app/devices/rig_options.h"
#include "base/error.h"

/// Fails with FAILED_NOT_FOUND if there is none. With `--auto`, a program that finds only PipeWire
/// starts again under pw-jack, and this does not return.
jack_client_t* server_join(const RigOptions* options, Error* error);

/// Only opens a client, and says nothing. `server` may be NULL for the usual one, and so may
/// `is_absent`.
jack_client_t* server_open(const char* name, const char* server, bool* is_absent);
