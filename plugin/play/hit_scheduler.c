#include "play/hit_scheduler.h"

#include "groove/feel.h"

static const double EARLIEST_S = 0.03;  // a pushed hit may come this long before its slot
static const double LATEST_S =
    0.015;  // and a stroke that is not in by this long after it was not played
static const double CLOSEST_S = 0.06;  // nearer hits on one drum are one hit, seen in two slots

void anticipator_start(Anticipator* anticipator, const Pulse* pulse, double now_s) {
  anticipator->place = place_before(pulse_position_at(pulse, now_s + anticipator->lead_s)) + 1;
  anticipator->count = 0;
  for (Drum drum = 0; drum < DRUMS; drum++) anticipator->last_s[drum] = -INFINITY;
}

void anticipator_move(Anticipator* anticipator, int64_t beats) {
  anticipator->place += beats * SLOTS;
}

static double decision_s(const Anticipator* anticipator, const Pulse* pulse) {
  return pulse_time_of(pulse, place_position(anticipator->place)) - EARLIEST_S;
}

static double soonest_s(const Anticipator* anticipator) {
  return anticipator->count ? anticipator->waiting[anticipator->count - 1].heard_s : INFINITY;
}

double anticipator_due_s(const Anticipator* anticipator, const Pulse* pulse) {
  return fmin(decision_s(anticipator, pulse), soonest_s(anticipator)) - anticipator->lead_s;
}

static void expect(Anticipator* anticipator, Expected hit) {
  if (anticipator->count == MOST_EXPECTED) return;
  if (hit.heard_s - anticipator->last_s[hit.drum] < CLOSEST_S) return;
  anticipator->last_s[hit.drum] = hit.heard_s;
  int i = anticipator->count++;
  for (; i > 0 && anticipator->waiting[i - 1].heard_s <= hit.heard_s; i--) {
    anticipator->waiting[i] = anticipator->waiting[i - 1];
  }
  anticipator->waiting[i] = hit;
}

static void forecast_habits(const Question* question, Forecast forecasts[DRUMS]) {
  for (Drum drum = 0; drum < DRUMS; drum++) {
    forecasts[drum].habit =
        groove_habit(question->groove, question->place, drum, question->beats_per_bar);
    forecasts[drum].chance = forecasts[drum].habit.share;
  }
}

static void expect_sure_hits(Anticipator* anticipator, const Follower* follower) {
  float dynamics = follower->settings.freeze ? 1 : 0;  // most places have no hit that needs it
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const Forecast* forecast = &anticipator->forecasts[drum];
    if (forecast->chance == 0 || forecast->chance < anticipator->sureness) continue;
    if (dynamics == 0) dynamics = groove_dynamics(&follower->groove, follower_bar_beats(follower));
    const double late_s = fmax(forecast->habit.late / follower->belief.ramp.w, -EARLIEST_S);
    expect(anticipator,
           (Expected){anticipator->decided_s + late_s, drum, forecast->habit.note,
                      (uint8_t)clampf(dynamics * (float)forecast->habit.velocity + 0.5F, 1, 127)});
  }
}

static void decide(Anticipator* anticipator, const Pulse* pulse, const Follower* follower,
                   double now_s) {
  // The groove is written in the belief's numbering.
  const double position = place_position(anticipator->place) + beats_of(follower->slack);
  const Place place = place_before(position + 1e-6);
  const Place known = place_before(ramp_at(follower->belief.ramp,
                                           now_s - (follower_hearing_s(follower) + LATEST_S))) +
                      1;
  const Question question = {&follower->groove, follower_bar_beats(follower),
                             (float)follower->belief.ramp.w, place, known < place ? known : place};
  const bool silent = (now_s - follower->metred_s) * follower->belief.ramp.w > 1;
  const bool coasting = follower_state(follower, now_s) == STATE_COASTING;
  if (follower->settings.freeze || follower->settings.hold || follower->state == SONG_COUNTING ||
      (silent && anticipator->through_breaks)) {
    forecast_habits(&question, anticipator->forecasts);
  } else if (coasting) {
    for (Drum drum = 0; drum < DRUMS; drum++) anticipator->forecasts[drum].chance = 0;
  } else {
    forecast_place(&question, anticipator->forecasts);
  }

  anticipator->decided_s = pulse_time_of(pulse, place_position(anticipator->place));
  const bool is_counted = follower->state == SONG_COUNTING || follower->state == SONG_LEADING;
  if (place >= 0 || !is_counted) expect_sure_hits(anticipator, follower);
}

bool anticipator_step(Anticipator* anticipator, const Pulse* pulse, const Follower* follower,
                      double now_s, Expected* hit) {
  if (soonest_s(anticipator) <= decision_s(anticipator, pulse)) {
    *hit = anticipator->waiting[--anticipator->count];
    return true;
  }
  decide(anticipator, pulse, follower, now_s);
  anticipator->place++;
  return false;
}
