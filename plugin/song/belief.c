#include "song/belief.h"

#include "song/transcribe.h"
#include "track/tuning.h"

static const float TOLD_SPREAD = 0.02F;     // relative doubt about a tempo that was counted
static const float TOLD_CERTAINTY = 0.8F;   // until the kit bears it out
static const float GOOD_FIT = 0.7F;         // a practised drummer's, which earns full confidence
static const float READABLE_ALPHA = 0.15F;  // confidence and push are means over a few strokes
static const double BAR_MOVED_BEATS = 0.75;

static void begin_song(Follower* follower, double now_s) {
  follower->running = true;
  follower->stopped = false;
  follower->locked_s = follower->settled_s = now_s;
  follower->push_s = 0;
  follower->starts++;
}

void belief_impose(Follower* follower, Ramp ramp, BarSource bar_source, double now_s) {
  if (!follower->running) begin_song(follower, now_s);
  follower->belief = (Ramp){now_s, ramp_at(ramp, now_s), ramp.w};
  follower->told_tempo = follower->unbroken = true;
  follower->bar_source = bar_source;
  follower->heard_s = now_s;
  follower->certainty = TOLD_CERTAINTY;
  bank_clear(&follower->bank);
  bank_plant(&follower->bank, follower->belief, TOLD_SPREAD);
  transcribe_begin(follower, follower->belief.phi + 1.5);  // after a count-in, the coming bar
}

// What the drummer said, and the loyalty earned, do not carry over to another beat.
static void review_loyalty(Follower* follower, double moved, double sped, float fit, double now_s) {
  const bool lost = sped > 2 * LOYAL_SPREAD || fit < LOST_FIT;
  if (moved >= 2 * KIN_BEATS) follower->unbroken = false;
  if (moved > BAR_MOVED_BEATS || lost) follower->bar_source = BAR_FOUND;
  if (!lost) return;
  follower->told_tempo = false;
  follower->settled_s = now_s;
}

static float certainty_of(const Choice* choice) {
  return clampf(choice->reading->fit / GOOD_FIT, 0, 1) *
         blend(0.5F, 1, clampf(choice->margin / LOCK_MARGIN, 0, 1));
}

// How late the newest stroke was, given that the belief had it at `expected`.
static float lateness_s(const Follower* follower, const Reading* reading, double expected) {
  float late = 0;
  const Place place = reading_place_of(reading, follower->bank.strokes - 1, &late);
  return (float)((expected - place_position(place) - reading->feel[place_slot(place)]) /
                 follower->belief.w);
}

void belief_adopt(Follower* follower, const Choice* choice, double now_s) {
  // Renumber the reading's beats to begin bars at multiples, as near as can be to the old belief.
  const Reading* reading = choice->reading;
  const int beats = follower_bar_beats(follower);
  const double expected = follower->running ? ramp_at(follower->belief, now_s) : 0;
  const int64_t bars = llround((expected - choice->ramp.phi + choice->downbeat) / beats);
  const int64_t shift = bars * beats - choice->downbeat;
  const Ramp ramp = {now_s, choice->ramp.phi + (double)shift, choice->ramp.w};
  const double moved = fabs(ramp.phi - expected);
  const double sped = follower->running ? fabs(ramp.w / follower->belief.w - 1) : INFINITY;

  if (!follower->running) begin_song(follower, now_s);
  review_loyalty(follower, moved, sped, reading->fit, now_s);
  follower->belief = ramp;
  if (moved < 2 * KIN_BEATS && sped < 2 * KIN_TEMPO) {
    const float late_s = lateness_s(follower, reading, expected - (double)shift);
    follower->push_s = blend(follower->push_s, late_s, READABLE_ALPHA);
    follower->certainty = blend(follower->certainty, certainty_of(choice), READABLE_ALPHA);
    transcribe_latest(follower, reading, shift);
  } else {
    follower->certainty = certainty_of(choice);
    transcribe_again(follower, reading, shift);
  }
}

Loyalty belief_loyalty(const Follower* follower, double now_s) {
  const double hint_w = follower_hint_w(follower);
  if (!follower->running) {
    return (Loyalty){
        .ramp = {now_s, 0, hint_w}, .level = hint_w > 0 ? TOLD : HINT_TEMPO, .tempo = HINT_TEMPO};
  }
  const float age_s = (float)(now_s - follower->settled_s);
  const float earned = clampf(age_s / LOYALTY_GROWS_S, 0.1F, 1);
  const float settled = squaref(squaref(clampf(age_s / LEVEL_GROWS_S, 0, 1)));  // late, and steeply
  Loyalty loyalty = {.ramp = follower->belief,
                     .level = earned * LOYAL_TEMPO + settled * TOLD,
                     .tempo = follower->told_tempo ? COUNTED_TEMPO : earned * LOYAL_TEMPO,
                     .phase = earned * LOYAL_PHASE,
                     .bar = earned * LOYAL_BAR};
  if (follower->told_tempo || tempi_agree(follower->belief.w, hint_w)) loyalty.level = TOLD;
  if (follower->bar_source != BAR_FOUND) {
    loyalty.phase = COUNTED_PHASE;
    loyalty.turn = follower->unbroken ? COUNTED_TURN : 0;
    loyalty.bar = follower->bar_source == BAR_NAMED ? TOLD : COUNTED_BAR;
  }
  return loyalty;
}
