#include "app/system/network.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <ifaddrs.h>
#include <limits.h>
#include <net/if.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/text.h"
#include "host-test/complain.h"

enum { MOST_DESCRIPTORS = 1024 };

// Wi-Fi comes first, then a cable, and last the bridges and tunnels of other programs.
static int rank_of(const struct ifaddrs* each) {
  if (!each->ifa_addr || each->ifa_addr->sa_family != AF_INET || !(each->ifa_flags & IFF_RUNNING)) {
    return 0;
  }
  const struct sockaddr_in* address = (const struct sockaddr_in*)each->ifa_addr;
  if (ntohl(address->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET) return 0;
  return !strncmp(each->ifa_name, "wl", 2) ? 3 : *each->ifa_name == 'e' ? 2 : 1;
}

bool network_own_address(char address[ADDRESS_SIZE]) {
  struct ifaddrs* all = NULL;
  int best = 0;
  if (getifaddrs(&all)) return false;
  for (const struct ifaddrs* each = all; each; each = each->ifa_next) {
    if (rank_of(each) <= best) continue;
    best = rank_of(each);
    inet_ntop(AF_INET, &((struct sockaddr_in*)each->ifa_addr)->sin_addr, address, ADDRESS_SIZE);
  }
  freeifaddrs(all);
  return best > 0;
}

bool network_is_address(const char* name) { return inet_pton(AF_INET, name, &(struct in_addr){0}); }

bool network_is_own_name(const char* name) {
  char own[HOST_NAME_MAX + 1] = "";
  gethostname(own, HOST_NAME_MAX);
  return *own && !strncasecmp(name, own, strlen(own)) &&
         is_among(name + strlen(own), (const char*[]){"", ".local", NULL});
}

bool network_rebind(int udp, int port, bool on_every_network) {
  const struct sockaddr_in address = {
      .sin_family = AF_INET,
      .sin_port = htons((uint16_t)port),
      .sin_addr = {htonl(on_every_network ? INADDR_ANY : INADDR_LOOPBACK)}};
  const int bound = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  const bool done = (bound >= 0 && !bind(bound, (const struct sockaddr*)&address, sizeof address) &&
                     dup3(bound, udp, O_CLOEXEC) >= 0) ||
                    complain("cannot listen on UDP port %d: %s", port, strerror(errno));
  if (bound >= 0) close(bound);
  return done;
}

// Returns -1 if there is none.
static int find_socket(const char* address, int port) {
  struct in_addr wanted = {0};
  inet_pton(AF_INET, address, &wanted);
  for (int descriptor = 0; descriptor < MOST_DESCRIPTORS; descriptor++) {
    struct sockaddr_in other = {0};
    if (!getpeername(descriptor, (struct sockaddr*)&other, &(socklen_t){sizeof other}) &&
        other.sin_family == AF_INET && other.sin_addr.s_addr == wanted.s_addr &&
        ntohs(other.sin_port) == port) {
      return descriptor;
    }
  }
  return -1;
}

// Returns -1 if it is no such connection.
static int64_t idle_ms(int descriptor, int own_port, const int* busy, int busy_count) {
  struct sockaddr_in own = {0};
  struct sockaddr_in other = {0};
  struct tcp_info info = {0};
  if (getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info}) ||
      info.tcpi_state != TCP_ESTABLISHED ||
      getsockname(descriptor, (struct sockaddr*)&own, &(socklen_t){sizeof own}) ||
      getpeername(descriptor, (struct sockaddr*)&other, &(socklen_t){sizeof other}) ||
      ntohs(own.sin_port) != own_port) {
    return -1;
  }
  for (int i = 0; i < busy_count; i++) {
    if (busy[i] == ntohs(other.sin_port)) return -1;
  }
  return info.tcpi_last_data_sent;
}

void network_limit_idle(int own_port, const int* busy, int busy_count, int most) {
  int oldest = -1;
  int64_t longest_ms = -1;
  for (int descriptor = 0; descriptor < MOST_DESCRIPTORS; descriptor++) {
    const int64_t ms = idle_ms(descriptor, own_port, busy, busy_count);
    most -= ms >= 0;
    if (ms > longest_ms) oldest = descriptor, longest_ms = ms;
  }
  if (most < 0) shutdown(oldest, SHUT_RDWR);
}

bool peer_find(Peer* peer, const char* address, int port) {
  peer->socket = find_socket(address, port);
  peer->wake = peer->socket < 0 ? -1 : eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  return peer->wake >= 0;
}

int peer_read(const Peer* peer, double wait_s, uint8_t* bytes, size_t room) {
  struct pollfd waited[] = {{peer->socket, POLLIN, 0}, {peer->wake, POLLIN, 0}};
  poll(waited, 2, (int)(1000 * wait_s));
  if (waited[1].revents) eventfd_read(peer->wake, &(eventfd_t){0});
  if (!waited[0].revents) return 0;
  const ssize_t size = recv(peer->socket, bytes, room, MSG_DONTWAIT);
  return size > 0 ? (int)size : size < 0 && errno == EAGAIN ? 0 : -1;
}

void peer_wake(const Peer* peer) { eventfd_write(peer->wake, 1); }

void peer_hang_up(const Peer* peer) {
  shutdown(peer->socket, SHUT_RDWR);
  close(peer->wake);
}
