#include "app/link/link_steering.h"

#include "base/numbers.h"

static const double MOST_BEND = 0.35;      // a little more than the pulse's own
static const double NEAR_ENOUGH_S = 3e-4;  // so that a steady tempo is left alone
static const double NEWS_S = 0.055;  // Link may hold a change for 50 ms; the rest is the network's
static const double SHORTEST_BEND_S = 0.01;  // a shorter one gains little, and jolts the peers
static const double BAR_LINE_STEP = 0.5;     // beats: a bar may have an odd eighth
static const double WARNING_BEATS = 0.25;

static double beats_ahead(const Course* course) { return course->ahead_s * course->bpm / 60; }

// By how many beats the session will be behind at the next beat, if it goes on at `bpm`.
static double lag_of(const SessionState* session, const Course* course, double bpm) {
  return wrap(course->in_bar - session->phase - course->ahead_s * bpm / 60, course->bar_beats);
}

// Peers come in on the first downbeat after a start, so a start must not be dated just after one.
static SessionChange start(const SessionState* session, const Course* course) {
  const double now = course->position - beats_ahead(course);
  const bool opening = now < 1;
  return (SessionChange){
      .bpm = course->bpm,
      .shift_beats = lag_of(session, course, course->bpm),
      .transport = TRANSPORT_START,
      .transport_at_s = opening ? -fmax(now + WARNING_BEATS, 0) * 60 / course->bpm : 0};
}

// A peer that heard of a slower tempo only after it began would step back, so that is put off.
static double soonest_s(bool slower) { return slower ? NEWS_S : 0; }

// Aims at the next beat. One that is too near is missed, and made up for by the beat after.
static SessionChange bend(const SessionState* session, const Course* course) {
  const double lag = lag_of(session, course, session->bpm);
  const double span_s = course->ahead_s - soonest_s(lag < 0);
  if (fabs(lag) * 60 / course->bpm < NEAR_ENOUGH_S || span_s < SHORTEST_BEND_S) {
    return (SessionChange){0};
  }
  const double bpm = clamp(session->bpm + 60 * lag / span_s, (1 - MOST_BEND) * course->bpm,
                           (1 + MOST_BEND) * course->bpm);
  return (SessionChange){.bpm = bpm, .bpm_at_s = soonest_s(bpm < session->bpm)};
}

static bool bar_has_moved(const Course* from, const Course* to) {
  return from->bar_beats != to->bar_beats ||
         fabs(wrap(to->bar_line - from->bar_line, to->bar_beats)) > BAR_LINE_STEP / 2;
}

static SessionChange move_bar(const SessionState* session, const Course* course) {
  const double steps = round(lag_of(session, course, session->bpm) / BAR_LINE_STEP);
  return (SessionChange){.shift_beats = steps * BAR_LINE_STEP};
}

static bool is_same_song(const Course* a, const Course* b) {
  return a->running && b->running && a->starts == b->starts;
}

// The plugin tells of the next beat once it has sent this one, which may not have been heard yet.
static const Course* take_aim(Helm* helm, long long clock_us, const Course* told) {
  Course* aim = &helm->aim;
  aim->ahead_s -= 1e-6 * (double)(clock_us - helm->clock_us);
  helm->clock_us = clock_us;
  const bool next_beat = beats_ahead(told) - beats_ahead(aim) > 0.5;
  if (!is_same_song(aim, told) || !next_beat || aim->ahead_s <= 0) *aim = *told;
  return aim;
}

SessionChange helm_steer(Helm* helm, const SessionState* session, const Course* told) {
  const Course* course = take_aim(helm, session->clock_us, told);
  const Course led = helm->led;
  const bool merged = session->peers > helm->peers && !session->playing;  // which forgets a start
  helm->peers = session->peers;
  if (led.running && !is_same_song(&led, course)) {
    helm->led = (Course){0};
    return (SessionChange){.bpm = led.bpm, .bpm_at_s = NEWS_S, .transport = TRANSPORT_STOP};
  }
  if (!course->running) return (SessionChange){0};
  const bool starting = !led.running || merged;
  const bool moved = !starting && bar_has_moved(&led, course);
  if (moved && course->ahead_s > NEWS_S) return (SessionChange){0};  // the old bar has this beat
  helm->led = *course;
  if (starting) return start(session, course);
  return moved ? move_bar(session, course) : bend(session, course);
}
