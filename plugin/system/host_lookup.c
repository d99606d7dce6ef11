// getaddrinfo() cannot be interrupted, so it runs on a thread that nobody joins. That thread may
// outlive the plugin, which is therefore linked with -z nodelete.
#include "system/host_lookup.h"

#include <netdb.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct HostLookup {
  Destination destination;
  Address address;
  atomic_bool done;
  atomic_int owners;
};

void host_lookup_free(HostLookup* lookup) {
  if (lookup && atomic_fetch_sub(&lookup->owners, 1) == 1) free(lookup);
}

static void* look_up(void* data) {
  HostLookup* lookup = data;
  char* host = lookup->destination.host + strspn(lookup->destination.host, " \t[");
  size_t length = strlen(host);
  while (length && strchr(" \t\r\n]", host[length - 1])) host[--length] = '\0';
  char port[16];
  (void)snprintf(port, sizeof port, "%d", lookup->destination.port);

  const struct addrinfo hints = {.ai_socktype = SOCK_DGRAM, .ai_flags = AI_NUMERICSERV};
  struct addrinfo* found = NULL;
  if (!getaddrinfo(host, port, &hints, &found)) {
    const struct addrinfo* best = found;  // IPv4 if there is a choice: most receivers have no other
    while (best->ai_family != AF_INET && best->ai_next) best = best->ai_next;
    memcpy(lookup->address.bytes, best->ai_addr, best->ai_addrlen);
    lookup->address.size = best->ai_addrlen;
    freeaddrinfo(found);
  }
  atomic_store(&lookup->done, true);
  host_lookup_free(lookup);
  return NULL;
}

HostLookup* host_lookup_start(const Destination* destination) {
  HostLookup* lookup = calloc(1, sizeof *lookup);
  if (!lookup) return NULL;
  lookup->destination = *destination;
  atomic_init(&lookup->owners, 2);
  pthread_t thread;
  if (pthread_create(&thread, NULL, look_up, lookup)) {
    free(lookup);
    return NULL;
  }
  pthread_detach(thread);
  return lookup;
}

bool host_lookup_poll(const HostLookup* lookup, Address* address) {
  if (!atomic_load(&lookup->done)) return false;
  *address = lookup->address;
  return true;
}
