#include "app/system/network.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <ifaddrs.h>
#include <limits.h>
#include <net/if.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

// Wi-Fi comes first, then a cable, and last the bridges and tunnels of other programs.
static int rank_of(const struct ifaddrs* each) {
  if (!each->ifa_addr || each->ifa_addr->sa_family != AF_INET || !(each->ifa_flags & IFF_RUNNING)) {
    return 0;
  }
  const struct sockaddr_in* address = (const struct sockaddr_in*)each->ifa_addr;
  if (ntohl(address->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET) return 0;
  return !strncmp(each->ifa_name, "wl", 2) ? 3 : *each->ifa_name == 'e' ? 2 : 1;
}

bool network_own_address(char address[IP_ADDRESS_SIZE]) {
  struct ifaddrs* all = NULL;
  int best = 0;
  if (getifaddrs(&all)) return false;
  for (const struct ifaddrs* each = all; each; each = each->ifa_next) {
    if (rank_of(each) <= best) continue;
    best = rank_of(each);
    inet_ntop(AF_INET, &((struct sockaddr_in*)each->ifa_addr)->sin_addr, address, IP_ADDRESS_SIZE);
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

bool network_rebind(int udp, int port, bool on_every_network, Error* error) {
  const struct sockaddr_in address = {
      .sin_family = AF_INET,
      .sin_port = htons((uint16_t)port),
      .sin_addr = {htonl(on_every_network ? INADDR_ANY : INADDR_LOOPBACK)}};
  const int bound = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const bool done =
      (bound >= 0 && !bind(bound, (const struct sockaddr*)&address, sizeof address) &&
       dup3(bound, udp, O_CLOEXEC) >= 0) ||
      fail_as(error, FAILED_CONFLICT, "cannot listen on UDP port %d: %s", port, strerror(errno));
  if (bound >= 0) close(bound);
  return done;
}
