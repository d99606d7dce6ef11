#include "app/link/link_leader.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/link/link_steering.h"
#include "base/handoff.h"
#include "host-test/complain.h"

struct LinkLeader {
  LinkSession* session;
  pthread_t thread;
  atomic_bool ending;
  atomic_int peers;
  _Atomic float hint_bpm;
  Latest latest;
  struct {
    Course course;
    jack_time_t at_us;
  } told[LATEST_SIZE];
};

void link_leader_tell(LinkLeader* leader, Course course, jack_time_t at_us) {
  leader->told[leader->latest.writing].course = course;
  leader->told[leader->latest.writing].at_us = at_us;
  latest_publish(&leader->latest);
}

float link_leader_hint(const LinkLeader* leader) { return leader->hint_bpm; }

int link_leader_peers(const LinkLeader* leader) { return leader->peers; }

#if FOREBEAT_LINK

enum { LOOK_US = 5000 };

static void step(LinkLeader* leader, Helm* helm, bool ending) {
  latest_fetch(&leader->latest);
  Course course = ending ? (Course){0} : leader->told[leader->latest.reading].course;
  const jack_time_t at_us = leader->told[leader->latest.reading].at_us;
  const SessionState state = link_session_state(leader->session, course.bar_beats);
  course.ahead_s += 1e-6 * (double)(int64_t)(at_us - jack_get_time());
  const SessionChange change = helm_steer(helm, &state, &course);
  if (change.bpm > 0 || change.shift_beats != 0 || change.transport) {
    link_session_change(leader->session, &state, change);
  }
  leader->peers = state.peers;
  leader->hint_bpm = state.peers && !helm->led.running ? (float)state.bpm : 0;
}

static void* lead(void* data) {
  LinkLeader* leader = data;
  Helm helm = {0};
  for (bool ending = false; !ending; usleep(LOOK_US)) {
    ending = leader->ending;
    step(leader, &helm, ending);
  }
  return NULL;
}

LinkLeader* link_leader_start(void) {
  LinkLeader* leader = calloc(1, sizeof *leader);
  if (leader) {
    latest_init(&leader->latest);
    leader->session = link_session_join();
    if (leader->session && !pthread_create(&leader->thread, NULL, lead, leader)) return leader;
    link_session_leave(leader->session);
  }
  free(leader);
  complain("cannot start Link: the system has no thread or memory to spare");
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

LinkLeader* link_leader_start(void) {
  complain("Link was left out of this build: it needs a C++ compiler and Ableton Link's headers");
  return NULL;
}

void link_leader_end(LinkLeader* leader) { (void)leader; }

#endif
