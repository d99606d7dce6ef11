// A UDP socket that is connected to one address, so that it learns when nobody listens there. No
// call waits, but none is for the audio thread.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "system/host_lookup.h"

enum { NO_SOCKET = -1 };

/// A failure is about an earlier packet, and this one has not gone.
typedef enum { UDP_SENT, UDP_REFUSED, UDP_FAILED } UdpResult;

/// The address may be a broadcast one. Returns NO_SOCKET on failure.
int udp_open(const Address* address);
void udp_close(int udp);

UdpResult udp_send(int udp, const uint8_t* packet, size_t size);
