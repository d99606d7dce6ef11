// app/devices/ports.h, for JACK.
#pragma once

#include "app/devices/ports.h"
#include "app/jack/client.h"

/// Must come before any of those calls.
void jack_ports_use(const JackClient* client);
