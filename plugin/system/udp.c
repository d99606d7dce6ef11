#include "system/udp.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

int udp_open(const Address* address) {
  struct sockaddr_storage to;
  memcpy(&to, address->bytes, sizeof to);
  const int udp = socket(to.ss_family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (udp < 0) return NO_SOCKET;
  setsockopt(udp, SOL_SOCKET, SO_BROADCAST, &(int){1}, sizeof(int));
  if (!connect(udp, (const struct sockaddr*)&to, address->size)) return udp;
  close(udp);
  return NO_SOCKET;
}

void udp_close(int udp) {
  if (udp != NO_SOCKET) close(udp);
}

UdpResult udp_send(int udp, const uint8_t* packet, size_t size) {
  if (send(udp, packet, size, MSG_NOSIGNAL) >= 0) return UDP_SENT;
  return errno == ECONNREFUSED ? UDP_REFUSED : UDP_FAILED;
}
