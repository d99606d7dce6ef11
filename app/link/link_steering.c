#include "app/link/link_steering.h"

#include "base/numbers.h"

static const double MOST_BEND = 0.35;      // a little more than the pulse's own
static const double NEAR_ENOUGH_S = 3e-4;  // so that a steady tempo is left alone
static const double NEWS_S = 0.055;  // Link may hold a change for 50 ms; the rest is the network's
static const double SHORTEST_BEND_S = 0.01;  // a shorter one gains little, and jolts the peers
static const double BAR_LINE_STEP = 0.5;     // beats: a bar may have an odd eighth
static const double WARNING_BEATS = 0.25;
enum {
  MERGE_US = 250000
};  // from the stop that a merge of sessions causes to the news of its peer

static double beats_ahead(const NextBeat* next_beat) {
  return next_beat->ahead_s * next_beat->bpm / 60;
}

// By how many beats the session will be behind at the next beat, if it goes on at `bpm`.
static double lag_of(const LinkState* session, const NextBeat* next_beat, double bpm) {
  return wrap(next_beat->in_bar - session->phase - next_beat->ahead_s * bpm / 60,
              next_beat->bar_beats);
}

// Peers come in on the first downbeat after a start, so a start must not be dated just after one.
static LinkChange start(const LinkState* session, const NextBeat* next_beat) {
  const double now = next_beat->position - beats_ahead(next_beat);
  const bool opening = now < 1;
  return (LinkChange){
      .bpm = next_beat->bpm,
      .shift_beats = lag_of(session, next_beat, next_beat->bpm),
      .transport = TRANSPORT_START,
      .transport_at_s = opening ? -fmax(now + WARNING_BEATS, 0) * 60 / next_beat->bpm : 0};
}

// A peer that heard of a slower tempo only after it began would step back, so that is put off.
static double soonest_s(bool slower) { return slower ? NEWS_S : 0; }

// Aims at the next beat. One that is too near is missed, and made up for by the beat after.
static LinkChange bend(const LinkState* session, const NextBeat* next_beat) {
  const double lag = lag_of(session, next_beat, session->bpm);
  const double span_s = next_beat->ahead_s - soonest_s(lag < 0);
  if (fabs(lag) * 60 / next_beat->bpm < NEAR_ENOUGH_S || span_s < SHORTEST_BEND_S) {
    return (LinkChange){0};
  }
  const double bpm = clamp(session->bpm + 60 * lag / span_s, (1 - MOST_BEND) * next_beat->bpm,
                           (1 + MOST_BEND) * next_beat->bpm);
  return (LinkChange){.bpm = bpm, .bpm_at_s = soonest_s(bpm < session->bpm)};
}

static bool bar_has_moved(const NextBeat* from, const NextBeat* to) {
  return from->bar_beats != to->bar_beats ||
         fabs(wrap(to->bar_line - from->bar_line, to->bar_beats)) > BAR_LINE_STEP / 2;
}

static LinkChange move_bar(const LinkState* session, const NextBeat* next_beat) {
  const double steps = round(lag_of(session, next_beat, session->bpm) / BAR_LINE_STEP);
  return (LinkChange){.shift_beats = steps * BAR_LINE_STEP};
}

static bool is_same_song(const NextBeat* a, const NextBeat* b) {
  return a->running && b->running && a->starts == b->starts;
}

// The plugin tells of the next beat once it has sent this one, which may not have been heard yet.
static const NextBeat* take_aim(LinkSteering* steering, long long clock_us, const NextBeat* told) {
  NextBeat* aim = &steering->aim;
  aim->ahead_s -= 1e-6 * (double)(clock_us - steering->clock_us);
  steering->clock_us = clock_us;
  const bool next_beat = beats_ahead(told) - beats_ahead(aim) > 0.5;
  if (!is_same_song(aim, told) || !next_beat || aim->ahead_s <= 0) *aim = *told;
  return aim;
}

LinkChange link_steer(LinkSteering* steering, const LinkState* session, const NextBeat* told) {
  const NextBeat* next_beat = take_aim(steering, session->clock_us, told);
  const NextBeat led = steering->led;
  // A merge forgets our start, and is told from a peer's own Stop by coming with a new peer.
  const bool joined = session->peers > steering->peers;
  const bool was_playing = !steering->peers || session->clock_us - steering->playing_us < MERGE_US;
  const bool merged = joined && !session->playing && was_playing;
  if (session->playing) steering->playing_us = session->clock_us;
  steering->peers = session->peers;
  if (led.running && !is_same_song(&led, next_beat)) {
    steering->led = (NextBeat){0};
    return (LinkChange){.bpm = led.bpm, .bpm_at_s = NEWS_S, .transport = TRANSPORT_STOP};
  }
  if (!next_beat->running) return (LinkChange){0};
  const bool starting = !led.running || merged;
  const bool moved = !starting && bar_has_moved(&led, next_beat);
  if (moved && next_beat->ahead_s > NEWS_S) return (LinkChange){0};  // the old bar has this beat
  steering->led = *next_beat;
  if (starting) return start(session, next_beat);
  return moved ? move_bar(session, next_beat) : bend(session, next_beat);
}
