#include "app/link/link_leader.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/link/link_steering.h"
#include "base/handoff.h"

struct LinkLeader {
  LinkSession* session;
  AudioClock clock;
  pthread_t thread;
  atomic_bool ending;
  atomic_int peers;
  _Atomic float hint_bpm;
  Latest latest;
  struct {
    NextBeat next_beat;
    uint64_t at_us;
  } told[LATEST_SIZE];
};

void link_leader_tell(LinkLeader* leader, NextBeat next_beat, uint64_t at_us) {
  leader->told[leader->latest.writing].next_beat = next_beat;
  leader->told[leader->latest.writing].at_us = at_us;
  latest_publish(&leader->latest);
}

float link_leader_hint(const LinkLeader* leader) { return leader->hint_bpm; }

int link_leader_peers(const LinkLeader* leader) { return leader->peers; }

#if FOREBEAT_LINK

enum { LOOK_US = 5000, LAST_NEWS_US = 200000 };  // Link may hold a change back for 50 ms

static void step(LinkLeader* leader, LinkSteering* steering, bool ending) {
  latest_fetch(&leader->latest);
  NextBeat next_beat = ending ? (NextBeat){0} : leader->told[leader->latest.reading].next_beat;
  const uint64_t at_us = leader->told[leader->latest.reading].at_us;
  const LinkState state = link_session_state(leader->session, next_beat.bar_beats);
  next_beat.ahead_s += 1e-6 * (double)(int64_t)(at_us - leader->clock());
  const LinkChange change = link_steer(steering, &state, &next_beat);
  if (change.bpm > 0 || change.shift_beats != 0 || change.transport) {
    link_session_change(leader->session, &state, change);
  }
  leader->peers = state.peers;
  leader->hint_bpm = state.peers && !steering->led.running ? (float)state.bpm : 0;
}

static void* lead(void* data) {
  LinkLeader* leader = data;
  LinkSteering steering = {0};
  for (bool ending = false; !ending; usleep(LOOK_US)) {
    ending = leader->ending;
    step(leader, &steering, ending);
  }
  if (leader->peers) usleep(LAST_NEWS_US);  // or they would miss our Stop
  return NULL;
}

LinkLeader* link_leader_start(AudioClock clock, Error* error) {
  LinkLeader* leader = calloc(1, sizeof *leader);
  if (leader) {
    leader->clock = clock;
    latest_init(&leader->latest);
    leader->session = link_session_join();
    if (leader->session && !pthread_create(&leader->thread, NULL, lead, leader)) return leader;
    link_session_leave(leader->session);
  }
  free(leader);
  fail(error, "cannot start Link: the system has no thread or memory to spare");
  return NULL;
}

void link_leader_end(LinkLeader* leader) {
  if (!leader) return;
  leader->ending = true;
  pthread_join(leader->thread, NULL);
  link_session_leave(leader->session);
  free(leader);
}

#else

LinkLeader* link_leader_start(AudioClock clock, Error* error) {
  (void)clock;
  fail(error,
       "Link was left out of this build: it needs a C++ compiler and Ableton Link's headers");
  return NULL;
}

void link_leader_end(LinkLeader* leader) { (void)leader; }

#endif
