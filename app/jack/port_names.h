// What can be told of a JACK port's device from its names.
#pragma once

#include <jack/jack.h>
#include <stdbool.h>

/// The port's most telling name, less the numbers that change when it is plugged in again.
void device_name(const jack_port_t* port, char* name, size_t size);

/// The port of that name, or the one that its device has now; or NULL. The name may also be a
/// device's. `device` starts empty, and remembers between calls.
jack_port_t* device_find(jack_client_t* client, const char* name, unsigned long direction,
                         char* device, size_t size);

/// Whether it only gives back what programs send to it.
bool device_is_loop(const jack_port_t* port);

bool device_is_kit(const jack_port_t* port);
