#include "song/belief.h"

#include "track/tuning.h"

static const float TOLD_CERTAINTY = 0.8F;   // until the kit bears it out
static const float GOOD_FIT = 0.7F;         // a practised drummer's, which earns full confidence
static const float READABLE_ALPHA = 0.15F;  // confidence and push are means over a few strokes
static const double BAR_MOVED_BEATS = 0.75;

void belief_begin(Belief* belief, Ramp ramp) {
  *belief = (Belief){.ramp = {ramp.time_s, ramp.phi, 0}, .settled_s = ramp.time_s};
}

void belief_impose(Belief* belief, Ramp ramp, Word word, double now_s) {
  belief->ramp = (Ramp){now_s, ramp_at(ramp, now_s), ramp.w};
  belief->word = word;
  belief->turn = COUNTED_TURN;
  belief->certainty = TOLD_CERTAINTY;
}

// What the drummer said, and the loyalty earned, do not carry over to another beat.
static void review_loyalty(Belief* belief, double moved, double sped, float fit, double now_s) {
  if (moved >= 2 * KIN_BEATS) belief->turn = 0;
  if (moved > BAR_MOVED_BEATS) belief_doubt(belief, WORD_TEMPO);
  if (sped > 2 * LOYAL_SPREAD || fit < LOST_FIT) {
    belief_doubt(belief, WORD_NONE);
    belief->settled_s = now_s;
  }
}

static float certainty_of(const Choice* choice) {
  return clampf(choice->reading->fit / GOOD_FIT, 0, 1) *
         blend(0.5F, 1, clampf(choice->margin / LOCK_MARGIN, 0, 1));
}

// How many beats late the newest stroke was, given that the belief had it at `expected`.
static double lateness(const Bank* bank, const Reading* reading, double expected) {
  float late = 0;
  const Place place = reading_place_of(reading, bank->strokes - 1, &late);
  return expected - place_position(place) - reading->feel[place_slot(place)];
}

Adoption belief_adopt(Belief* belief, const Bank* bank, const Choice* choice, Chart chart) {
  const double now_s = bank->last_stroke_s;
  const double expected = ramp_at(belief->ramp, now_s);
  const double position = chart_nearest(chart, expected, choice->ramp.phi - choice->downbeat);
  const int64_t shift = llround(position - choice->ramp.phi);
  const Ramp ramp = {now_s, choice->ramp.phi + (double)shift, choice->ramp.w};
  const double moved = fabs(ramp.phi - expected);
  const double sped = belief->ramp.w > 0 ? fabs(ramp.w / belief->ramp.w - 1) : INFINITY;
  const bool same_beat = moved < 2 * KIN_BEATS && sped < 2 * KIN_TEMPO;

  review_loyalty(belief, moved, sped, choice->reading->fit, now_s);
  belief->ramp = ramp;
  if (same_beat) {
    const double late = lateness(bank, choice->reading, expected - (double)shift);
    belief->push_s = blend(belief->push_s, (float)(late / ramp.w), READABLE_ALPHA);
  }
  belief->certainty =
      blend(belief->certainty, certainty_of(choice), same_beat ? READABLE_ALPHA : 1);
  return (Adoption){shift, same_beat};
}

Loyalty belief_loyalty(const Belief* belief, double hint_w, double now_s) {
  const float age_s = (float)(now_s - belief->settled_s);
  const float earned = clampf(age_s / LOYALTY_GROWS_S, 0.1F, 1);
  const float settled = squaref(squaref(clampf(age_s / LEVEL_GROWS_S, 0, 1)));  // late, and steeply
  Loyalty loyalty = {.ramp = belief->ramp,
                     .level = earned * LOYAL_TEMPO + settled * TOLD,
                     .tempo = belief->word ? COUNTED_TEMPO : earned * LOYAL_TEMPO,
                     .phase = earned * LOYAL_PHASE,
                     .bar = earned * LOYAL_BAR};
  if (belief->word || tempi_agree(belief->ramp.w, hint_w)) loyalty.level = TOLD;
  if (belief->word >= WORD_COUNTED) {
    loyalty.phase = COUNTED_PHASE;
    loyalty.turn = belief->turn;
    loyalty.bar = belief->word == WORD_NAMED ? TOLD : COUNTED_BAR;
  }
  return loyalty;
}
