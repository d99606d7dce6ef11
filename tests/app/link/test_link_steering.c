#include "../../support/check.h"
#include "app/link/link_steering.h"
#include "base/numbers.h"

static const double STEP_S = 0.01, LATEST_NEWS_S = 0.052, LATENCY_BEATS = 0.16;

// A song and a session, as a peer sees it.
typedef struct {
  LinkSteering steering;
  double position, bpm, bar_line, bar_beats;
  bool running;
  uint32_t starts;
  double beats;
  LinkState session;
  int shifts, tempi, announcements;
  double started_at;  // the song's position
  double shifted_at;
  double least_step;  // of the peer's timeline, however soon or late news of a tempo reaches it
  double worst_ms;    // between the two, on a beat
} Gig;

static Gig gig_new(void) {
  return (Gig){.bpm = 120, .bar_beats = 4, .beats = 17.3, .session = {.peers = 1, .bpm = 97}};
}

static void apply(Gig* gig, LinkChange change) {
  if (change.bpm > 0) {
    const double gain = (change.bpm - gig->session.bpm) / 60;
    if (gig->session.playing) {
      const double news_s = gain < 0 ? LATEST_NEWS_S : 0;
      gig->least_step = fmin(gig->least_step, gain * (news_s - change.bpm_at_s));
    }
    gig->beats -= gain * change.bpm_at_s;
    gig->session.bpm = change.bpm;
    gig->tempi++;
  }
  gig->beats += change.shift_beats;
  gig->shifts += change.shift_beats != 0;
  if (change.shift_beats != 0) gig->shifted_at = gig->position;
  if (change.transport) gig->session.playing = change.transport == TRANSPORT_START;
  if (change.transport != TRANSPORT_START) return;
  gig->announcements++;
  gig->started_at = gig->position + change.transport_at_s * gig->bpm / 60;
}

static double apart_ms(const Gig* gig) {
  return wrap(gig->position - gig->bar_line - gig->beats, gig->bar_beats) * 60000 / gig->bpm;
}

static double within_bar(const Gig* gig, double beats) {
  return beats - gig->bar_beats * floor(beats / gig->bar_beats);
}

static void run(Gig* gig, int steps, double bpm_a_step) {
  for (int step = 0; step < steps; step++) {
    const double heard = floor(gig->position);
    const double beat = floor(gig->position + LATENCY_BEATS) + 1;
    const NextBeat next_beat = {.running = gig->running,
                                .starts = gig->starts,
                                .ahead_s = (beat - gig->position) * 60 / gig->bpm,
                                .position = beat,
                                .in_bar = within_bar(gig, beat - gig->bar_line),
                                .bar_beats = gig->bar_beats,
                                .bar_line = beat - within_bar(gig, beat - gig->bar_line),
                                .bpm = gig->bpm};
    gig->session.phase = within_bar(gig, gig->beats);
    apply(gig, link_steer(&gig->steering, &gig->session, &next_beat));
    gig->position += STEP_S * gig->bpm / 60;
    gig->beats += STEP_S * gig->session.bpm / 60;
    gig->session.clock_us += llround(1e6 * STEP_S);
    gig->bpm += bpm_a_step;
    if (gig->position >= heard + 1) gig->worst_ms = fmax(gig->worst_ms, fabs(apart_ms(gig)));
  }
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
    while (fabs(wrap(gig.position - 0.3, 1)) > 0.02) run(&gig, 1, 0);
    gig.position += turn % 4 < 2 ? 0.04 : -0.04;
    run(&gig, 200, turn % 2 ? 0.04 : -0.04);
  }
  CHECK_NEAR(gig.worst_ms, 0, 1);
  CHECK(gig.shifts == 1 && gig.announcements == 1 && gig.least_step == 0);
}

TEST(a_session_that_is_far_off_or_has_been_given_another_tempo_is_still_only_steered) {
  const double leads[] = {0.4, -0.4, 1.7, 0};
  for (int i = 0; i < COUNT_OF(leads); i++) {
    Gig gig = gig_new();
    begin(&gig, 0);
    gig.beats += leads[i];
    gig.session.bpm = i % 2 ? 400 : 30;
    run(&gig, 500, 0);
    CHECK_NEAR(apart_ms(&gig), 0, 1);
    CHECK_NEAR(gig.session.bpm, 120, 0.1);
    CHECK(gig.shifts == 1 && gig.least_step == 0);
  }
}

TEST(a_moved_bar_line_or_a_new_meter_is_forced_just_before_the_next_beat) {
  const double bars[][2] = {{1, 4}, {2, 4}, {3, 4}, {3.5, 4}, {0, 3}};
  for (int i = 0; i < COUNT_OF(bars); i++) {
    Gig gig = gig_new();
    begin(&gig, 0);
    run(&gig, 10, 0);
    gig.bar_line = bars[i][0];
    gig.bar_beats = bars[i][1];
    run(&gig, 200, 0);
    CHECK_NEAR(gig.worst_ms, 0, 1);
    CHECK_NEAR(gig.shifted_at, 0.9, 0.05);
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
  CHECK(gig.session.playing && gig.session.bpm > 123);
  gig.running = false;
  run(&gig, 1, 0);
  CHECK(!gig.session.playing && gig.session.bpm == 120);
}

TEST(a_start_that_a_merge_of_sessions_forgets_is_made_again) {
  for (int peers = 0; peers <= 1; peers++) {
    Gig gig = gig_new();
    gig.session.peers = peers;
    begin(&gig, 0);
    run(&gig, 100, 0);
    gig.session.playing = false;
    run(&gig, 10, 0);
    CHECK(!gig.session.playing);
    gig.session.peers++;
    run(&gig, 1, 0);
    CHECK(gig.session.playing);
  }
}

TEST(a_peers_stop_holds_until_the_next_song_whoever_joins) {
  Gig gig = gig_new();
  begin(&gig, 0);
  run(&gig, 100, 0);
  gig.session.playing = false;
  run(&gig, 100, 0);
  gig.session.peers++;
  run(&gig, 100, 0);
  CHECK(!gig.session.playing);
  begin(&gig, -1);
  run(&gig, 1, 0);
  CHECK(gig.session.playing);
}
