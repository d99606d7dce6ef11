// What the app needs of the network that its libraries do not give. All is IPv4.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum { IP_ADDRESS_SIZE = 16 };

/// The address by which other devices are likeliest to reach this computer. Returns false if it is
/// on no network.
bool network_own_address(char address[IP_ADDRESS_SIZE]);

bool network_is_address(const char* name);

/// Whether it is this computer's name, by itself or in .local.
bool network_is_own_name(const char* name);

/// Puts a UDP socket that is bound to a port, on loopback or on every network, in place of another.
bool network_rebind(int udp, int port, bool on_every_network, Error* error);
