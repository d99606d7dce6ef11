// Another Link peer, which prints its session every few milliseconds until standard input closes:
//
//   link FRAME PHASE BPM PLAYING PEERS MICROSECONDS
//
// FRAME is JACK's time, and MICROSECONDS Link's. The bar has four beats. A line of standard input
// presses Stop.
//
//   link-peer BPM        it refuses to run where there is any network but loopback
#include <jack/jack.h>
#include <net/if.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/link/link_session.h"

enum { STEP_MS = 4, PROMPT_US = 100 };

static bool has_only_loopback(void) {
  struct if_nameindex* interfaces = if_nameindex();
  const bool alone = interfaces && interfaces[0].if_name && !interfaces[1].if_name &&
                     !strcmp(interfaces[0].if_name, "lo");
  if (interfaces) if_freenameindex(interfaces);
  return alone;
}

// Waits a step for it. Returns false once it has closed.
static bool obey_input(LinkSession* session) {
  char line[16];
  if (!poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, STEP_MS)) return true;
  if (read(STDIN_FILENO, line, sizeof line) <= 0) return false;
  const LinkState state = link_session_state(session, 4);
  link_session_change(session, &state, (LinkChange){.transport = TRANSPORT_STOP});
  return true;
}

int main(int count, char** words) {
  if (count != 2 || !has_only_loopback()) return EXIT_FAILURE;
  jack_client_t* client = jack_client_open("peer", JackNoStartServer, NULL);
  LinkSession* session = client ? link_session_join() : NULL;
  if (!session) return EXIT_FAILURE;
  const LinkState first = link_session_state(session, 4);
  link_session_change(session, &first, (LinkChange){.bpm = strtod(words[1], NULL)});
  sleep(1);  // of two sessions that are much of an age, either may win
  (void)setvbuf(stdout, NULL, _IOLBF, 0);
  puts("ready");
  while (obey_input(session)) {
    const jack_time_t now_us = jack_get_time();
    const LinkState state = link_session_state(session, 4);
    if (jack_get_time() - now_us > PROMPT_US) continue;
    printf("link %u %.6f %.3f %d %d %lld\n", jack_time_to_frames(client, now_us), state.phase,
           state.bpm, state.playing, state.peers, state.clock_us);
  }
  link_session_leave(session);
  jack_client_close(client);
  return EXIT_SUCCESS;
}
