#include "link_leader.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "complain.h"
#include "link_helm.h"
#include "osc/handoff.h"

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

enum { LOOK_US = 5000, REST_US = 51000 };  // Link tells its peers of a change at most every 50 ms
static const double NEAREST_S = 0.03;

// While the audio thread is held up, the song is taken to go on at the drummer's tempo. Returns
// whether it has changed the session.
static bool step(LinkLeader* leader, Helm* helm, bool ending) {
  latest_fetch(&leader->latest);
  Course course = ending ? (Course){0} : leader->told[leader->latest.reading].course;
  const jack_time_t at_us = leader->told[leader->latest.reading].at_us;
  const SessionState state = link_session_state(leader->session, course.bar_beats);
  const double ahead_s = 1e-6 * (double)(int64_t)(at_us - jack_get_time());
  const double stale_s = ahead_s < NEAREST_S ? COURSE_S - ahead_s : 0;
  course.in_bar += stale_s * course.bpm / 60;
  course.position += stale_s * course.bpm / 60;
  const SessionChange change = helm_steer(helm, &state, course, ahead_s + stale_s);
  const bool changed = change.bpm > 0 || change.shift_beats != 0 || change.transport;
  if (changed) link_session_change(leader->session, &state, change);
  leader->peers = state.peers;
  leader->hint_bpm = state.peers && !helm->leading ? (float)state.bpm : 0;
  return changed;
}

static void* lead(void* data) {
  LinkLeader* leader = data;
  Helm helm = {0};
  for (bool ending = false; !ending;) {
    ending = leader->ending;
    usleep(step(leader, &helm, ending) ? REST_US : LOOK_US);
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
