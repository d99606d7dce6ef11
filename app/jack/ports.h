// app/devices/ports.h, for JACK.
#pragma once

#include "app/devices/ports.h"
#include "app/jack/client.h"

/// Must come before any of those calls. `server` is its name, or NULL.
void jack_ports_use(const JackClient* client, const char* server);
