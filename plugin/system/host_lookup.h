// Finds a host's address without making anyone wait for it. Not for the audio thread.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { HOST_SIZE = 256 };

typedef struct {
  char host[HOST_SIZE];  ///< a name, or an IPv4 or IPv6 address
  int port;
} Destination;

typedef struct {
  _Alignas(8) uint8_t bytes[128];  ///< as the system has it
  uint32_t size;                   ///< 0 if the host is unknown
} Address;

typedef struct HostLookup HostLookup;

/// Returns NULL if no thread could be started for it.
HostLookup* host_lookup_start(const Destination* destination);

/// Returns whether the answer is in.
bool host_lookup_poll(const HostLookup* lookup, Address* address);

/// Returns at once, even if the answer is not in.
void host_lookup_free(HostLookup* lookup);
