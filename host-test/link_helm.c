#include "link_helm.h"

static const double MOST_BEND = 0.35;      // a little more than the pulse's own
static const double NEAR_ENOUGH_S = 3e-4;  // so that a steady tempo is left alone
static const double NEWS_S = 0.02;         // a change has reached the peers within this
static const double BAR_LINE_STEP = 0.5;   // beats: a bar may have an odd eighth
static const double WARNING_BEATS = 0.25;

// By how many beats the session will be behind, if it goes on at the drummer's tempo.
static double lag_of(const SessionState* session, Course course, double ahead_s) {
  return wrap(course.in_bar - session->phase - ahead_s * course.bpm / 60, course.bar_beats);
}

// Peers come in on the first downbeat after a start, so a start must not be dated just after one.
static void announce(SessionChange* change, Course course, double ahead_s) {
  const double now = course.position - ahead_s * course.bpm / 60;
  const bool opening = now < 1;
  change->transport = TRANSPORT_START;
  change->transport_at_s = opening ? -fmax(now + WARNING_BEATS, 0) * 60 / course.bpm : 0;
}

static SessionChange start(const SessionState* session, Course course, double ahead_s) {
  SessionChange change = {.bpm = course.bpm, .shift_beats = lag_of(session, course, ahead_s)};
  announce(&change, course, ahead_s);
  return change;
}

// A peer that heard of a slower tempo only after it began would step back, so that is put off.
static SessionChange bend(const SessionState* session, Course course, double ahead_s) {
  const double lag = lag_of(session, course, ahead_s);
  SessionChange change = {.shift_beats = BAR_LINE_STEP * round(lag / BAR_LINE_STEP)};
  const double rest = lag - change.shift_beats + (course.bpm - session->bpm) * ahead_s / 60;
  if (fabs(rest) * 60 / course.bpm < NEAR_ENOUGH_S) return change;
  change.bpm_at_s = rest < 0 ? fmin(NEWS_S, ahead_s / 2) : 0;
  change.bpm = clamp(session->bpm + 60 * rest / (ahead_s - change.bpm_at_s),
                     (1 - MOST_BEND) * course.bpm, (1 + MOST_BEND) * course.bpm);
  return change;
}

SessionChange helm_steer(Helm* helm, const SessionState* session, Course course, double ahead_s) {
  const bool joined = session->peers > helm->peers;
  helm->peers = session->peers;
  if (helm->leading && (!course.running || course.starts != helm->starts)) {
    helm->leading = false;
    return (SessionChange){.bpm = helm->bpm, .bpm_at_s = NEWS_S, .transport = TRANSPORT_STOP};
  }
  if (!course.running) return (SessionChange){0};
  const bool starting = !helm->leading;
  *helm = (Helm){true, course.starts, session->peers, course.bpm};
  if (starting) return start(session, course, ahead_s);
  SessionChange change = bend(session, course, ahead_s);
  if (joined && !session->playing) announce(&change, course, ahead_s);  // a merger forgets it
  return change;
}
