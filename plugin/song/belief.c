#include "song/belief.h"

#include "song/tuning.h"

static const float TOLD_CERTAINTY = 0.8F;   // until the kit bears it out
static const float GOOD_FIT = 0.7F;         // a practised drummer's, which earns full confidence
static const float READABLE_ALPHA = 0.15F;  // confidence and push are means over a few strokes

void belief_begin(Belief* belief, Ramp ramp) {
  *belief = (Belief){.ramp = {ramp.time_s, ramp.phi, 0}, .settled_s = ramp.time_s};
}

void belief_impose(Belief* belief, Ramp ramp, Given given, double now_s) {
  belief->ramp = (Ramp){now_s, ramp_at(ramp, now_s), ramp.w};
  belief->steady_w = ramp.w;
  belief->given = given;
  belief->confirmed = given != GIVEN_NOTHING;
  belief->unmetred = belief->is_as_written = false;
  belief->unheard = 0;
  belief->interrupted_s = -INFINITY;
  belief->usual_verdict = VERDICT_GAIN * VERDICT_UNPROVEN;
  belief->certainty = TOLD_CERTAINTY;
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

// The judge has learned from other music. In a song whose counted beat it thinks little of, it
// would think better of a wrong one. So the belief keeps what the judge has usually said, and no
// rival may claim more. A song that may have been lost before that is known has no such protection.
static void learn_verdict(Belief* belief, const Choice* choice, double now_s) {
  const Reading* reading = choice->reading;
  const float gap_s = (float)(now_s - belief->ramp.time_s);
  const float memory_s =
      clampf((float)(now_s - belief->settled_s), FIRST_VERDICT_S, USUAL_VERDICT_S);
  const float verdict = reading_verdict(reading, choice->downbeat);
  belief->usual_verdict =
      fmaxf(blend(belief->usual_verdict, verdict, fminf(gap_s, 1) / memory_s), verdict);
  const double unplaced = fmax(gap_s, now_s - reading->placed_s) * belief->ramp.w;
  if (unplaced > BREAK_BEATS) belief->interrupted_s = now_s;
  if (reading->verdict_s >= PROVEN_S) return;
  if (reading->unmetred || unplaced > BREAK_BEATS / 2) belief->unheard += gap_s * belief->ramp.w;
  if (belief->unheard > BREAK_BEATS) belief->confirmed = false;
  if (belief->unheard > LOST_BEATS && reading->unmetred) belief_doubt(belief, GIVEN_TEMPO);
}

int64_t belief_numbering(const Belief* belief, const Choice* choice, const Chart* grid) {
  if (choice->reading->descendant) return choice->reading->to_song;
  const double phi = choice->ramp.phi;
  const double near = ramp_at(belief->ramp, choice->ramp.time_s);
  return llround(chart_nearest(grid, near, phi - choice->downbeat) - phi);
}

Adoption belief_adopt(Belief* belief, const Bank* bank, const Choice* choice, const Chart* grid) {
  const double now_s = bank->last_stroke_s;
  const double expected = ramp_at(belief->ramp, now_s);
  const int64_t shift = belief_numbering(belief, choice, grid);
  const Ramp ramp = {now_s, choice->ramp.phi + (double)shift, choice->ramp.w};
  const double moved = fabs(ramp.phi - expected);
  const double sped = belief->ramp.w > 0 ? fabs(ramp.w / belief->ramp.w - 1) : INFINITY;
  const bool same_tempo = sped < 2 * AGREE_TEMPO;
  const bool same_beat = same_tempo && moved < 2 * AGREE_BEATS;

  learn_verdict(belief, choice, now_s);
  // What the drummer said, and the switch cost that has grown, do not carry over to a tempo that
  // was guessed.
  const bool guessed = !choice->reading->descendant;
  if (guessed && sped > AGREE_TEMPO) belief_doubt(belief, GIVEN_TEMPO);
  if ((guessed && sped > 2 * SWITCH_SPREAD) || choice->reading->fit < LOST_FIT) {
    belief_doubt(belief, GIVEN_NOTHING);
    belief->settled_s = now_s;
  }
  belief->ramp = ramp;
  belief->steady_w = choice->reading->timing.steady_w;
  belief->unmetred = choice->reading->unmetred;
  if (same_beat && !choice->reading->unmetred) {
    const double late = lateness(bank, choice->reading, expected - (double)shift);
    belief->push_s = blend(belief->push_s, (float)(late / ramp.w), READABLE_ALPHA);
  }
  belief->certainty =
      blend(belief->certainty, certainty_of(choice), same_beat ? READABLE_ALPHA : 1);
  return (Adoption){shift, same_tempo, same_beat};
}

SwitchCost belief_switch_cost(const Belief* belief, double hint_w, double now_s) {
  const float age_s = (float)(now_s - belief->settled_s);
  const float earned = clampf(age_s / COST_GROWS_S, 0.1F, 1);
  const float settled = squaref(squaref(clampf(age_s / LEVEL_GROWS_S, 0, 1)));  // late, and steeply
  SwitchCost cost = {.ramp = belief->ramp,
                     .level = earned * SWITCH_TEMPO + settled * TOLD,
                     .tempo = belief->given ? COUNTED_TEMPO : earned * SWITCH_TEMPO,
                     .jump = belief->unmetred ? UNMETRED_JUMP : SWITCH_JUMP,
                     .ceiling = INFINITY,
                     .phase = earned * SWITCH_PHASE,
                     .bar = earned * SWITCH_BAR};
  if (belief->unmetred) cost.tempo = fminf(cost.tempo, UNMETRED_TEMPO);
  if (belief->given || tempi_agree(belief->ramp.w, hint_w)) cost.level = TOLD;
  if (belief->given >= GIVEN_COUNT) {
    cost.turn = COUNTED_TURN;
    cost.bar = belief->given == GIVEN_BEAT_ONE ? TOLD : COUNTED_BAR;
  }
  if (belief->confirmed || belief->is_as_written) {
    cost.phase = COUNTED_PHASE;
    cost.slip =
        (now_s - belief->interrupted_s) * belief->ramp.w > INTERRUPTED_BEATS ? COUNTED_SLIP : 0;
    cost.ceiling = belief->usual_verdict;
  }
  if (belief->is_as_written) cost.slip = WRITTEN_SLIP;
  return cost;
}
