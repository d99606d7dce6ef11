// Finds the JACK server, which may be PipeWire.
#pragma once

#include <jack/jack.h>

#include "app/rig/rig_options.h"

/// Complains if it returns NULL, and then says whether that is for want of a server. With `--auto`,
/// a program that finds only PipeWire starts again under pw-jack, and this does not return.
jack_client_t* server_join(const RigOptions* options, bool* is_absent);

/// Only opens a client, and says nothing. `server` may be NULL for the usual one, and so may
/// `is_absent`.
jack_client_t* server_open(const char* name, const char* server, bool* is_absent);

/// The name of the usual one.
const char* server_usual_name(void);
