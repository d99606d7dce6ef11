#include "../../host-test/link_helm.h"
#include "../support/check.h"

static const double STEP_S = 0.05, NETWORK_S = 0.01;

// A song and a session, as a peer sees it.
typedef struct {
  Helm helm;
  double position, bpm, bar_line;
  bool running;
  uint32_t starts;
  double beats;
  SessionState session;
  int shifts, tempi, announcements;
  double started_at;  // the song's position
  double least_step;  // of the peer's timeline, when news of a tempo reaches it
} Gig;

static Gig gig_new(void) {
  return (Gig){.bpm = 120, .beats = 17.3, .session = {.peers = 1, .bpm = 97}};
}

static void apply(Gig* gig, SessionChange change) {
  if (change.bpm > 0) {
    const double gain = (change.bpm - gig->session.bpm) / 60;
    if (gig->session.playing) {
      gig->least_step = fmin(gig->least_step, gain * (NETWORK_S - change.bpm_at_s));
    }
    gig->beats -= gain * change.bpm_at_s;
    gig->session.bpm = change.bpm;
    gig->tempi++;
  }
  gig->beats += change.shift_beats;
  gig->shifts += change.shift_beats != 0;
  if (change.transport) gig->session.playing = change.transport == TRANSPORT_START;
  if (change.transport != TRANSPORT_START) return;
  gig->announcements++;
  gig->started_at = gig->position + change.transport_at_s * gig->bpm / 60;
}

static void run(Gig* gig, int steps, double bpm_a_step) {
  for (int step = 0; step < steps; step++) {
    const double ahead = gig->position + COURSE_S * gig->bpm / 60;
    const double in_bar = 2 + wrap(ahead - gig->bar_line - 2, 4);
    const Course course = {gig->running, gig->starts, ahead, in_bar, 4, gig->bpm};
    gig->session.phase = 2 + wrap(gig->beats - 2, 4);
    apply(gig, helm_steer(&gig->helm, &gig->session, course, COURSE_S));
    gig->position += STEP_S * gig->bpm / 60;
    gig->beats += STEP_S * gig->session.bpm / 60;
    gig->bpm += bpm_a_step;
  }
}

static double apart_ms(const Gig* gig) {
  return wrap(gig->position - gig->bar_line - gig->beats, 4) * 60000 / gig->bpm;
}

static void begin(Gig* gig, double position) {
  gig->running = true;
  gig->starts++;
  gig->position = position;
  run(gig, 1, 0);
}

TEST(between_songs_the_session_is_left_alone) {
  Gig gig = gig_new();
  run(&gig, 100, 0);
  CHECK_EQUAL(gig.tempi + gig.shifts + gig.announcements, 0);
}

TEST(a_song_is_forced_on_the_session_once_and_then_steered_by_tempo_with_no_step_back) {
  Gig gig = gig_new();
  begin(&gig, -0.8);
  CHECK_NEAR(apart_ms(&gig), 0, 0.01);
  run(&gig, 100, 0);
  CHECK_EQUAL(gig.tempi, 1);
  for (int turn = 0; turn < 8; turn++) {
    gig.position += turn % 4 < 2 ? 0.04 : -0.04;
    run(&gig, 40, turn % 2 ? 0.2 : -0.2);
    CHECK_NEAR(apart_ms(&gig), 0, 1);
  }
  CHECK(gig.shifts == 1 && gig.announcements == 1 && gig.least_step == 0);
}

TEST(a_moved_bar_line_is_forced_and_a_peers_tempo_is_overruled) {
  const double moves[] = {1, 2, 3, 3.5};
  for (int i = 0; i < COUNT_OF(moves); i++) {
    Gig gig = gig_new();
    begin(&gig, 0);
    gig.bar_line = moves[i];
    run(&gig, 1, 0);
    CHECK_NEAR(apart_ms(&gig), 0, 1);
    gig.session.bpm = i % 2 ? 30 : 400;
    run(&gig, 20, 0);
    CHECK_NEAR(apart_ms(&gig), 0, 1);
    CHECK_EQUAL(gig.shifts, 2);
  }
}

TEST(a_start_is_dated_before_the_first_downbeat_unless_that_is_long_past) {
  const double positions[][2] = {{-0.8, -0.8}, {0.05, -0.25}, {5.5, 5.5}};
  for (int i = 0; i < COUNT_OF(positions); i++) {
    Gig gig = gig_new();
    begin(&gig, positions[i][0]);
    CHECK_NEAR(gig.started_at, positions[i][1], 1e-9);
  }
}

TEST(a_new_song_stops_the_last_and_an_ending_leaves_the_drummers_tempo) {
  Gig gig = gig_new();
  begin(&gig, 0);
  begin(&gig, -1);
  CHECK(!gig.session.playing);
  run(&gig, 1, 0);
  gig.position += 0.05;
  run(&gig, 1, 0);
  CHECK(gig.session.playing && gig.session.bpm > 125);
  gig.running = false;
  run(&gig, 1, 0);
  CHECK(!gig.session.playing && gig.session.bpm == 120);
}

TEST(a_peer_may_stop_but_one_that_joins_is_told_that_the_song_is_playing) {
  Gig gig = gig_new();
  begin(&gig, 0);
  gig.session.playing = false;
  run(&gig, 10, 0);
  CHECK(!gig.session.playing);
  gig.session.peers++;
  run(&gig, 1, 0);
  CHECK(gig.session.playing);
}
