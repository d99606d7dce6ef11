// What the app needs of the network that its libraries do not give. All is IPv4.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ADDRESS_SIZE = 16 };

/// The address by which other devices are likeliest to reach this computer. Returns false if it is
/// on no network.
bool network_own_address(char address[ADDRESS_SIZE]);

bool network_is_address(const char* name);

/// Whether it is this computer's name, by itself or in .local.
bool network_is_own_name(const char* name);

/// Puts a UDP socket that is bound to a port, on loopback or on every network, in place of another.
/// Complains if it returns false.
bool network_rebind(int udp, int port, bool on_every_network);

/// Of the connections that have come to a TCP port, and are not from one of the `busy` ports, ends
/// the one that we have been silent to for longest, if there are over `most`. Its socket is still
/// its owner's to close.
void network_limit_idle(int own_port, const int* busy, int busy_count, int most);

/// The other end of a TCP connection that a library has accepted.
typedef struct {
  int socket, wake;
} Peer;

bool peer_find(Peer* peer, const char* address, int port);

/// Waits for some bytes, or until it is woken. Returns how many, or -1 once the other has gone.
int peer_read(const Peer* peer, double wait_s, uint8_t* bytes, size_t room);

/// For any thread.
void peer_wake(const Peer* peer);

/// The socket is still the library's to close.
void peer_hang_up(const Peer* peer);
