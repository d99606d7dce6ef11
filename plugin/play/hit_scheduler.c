#include "play/hit_scheduler.h"

#include "groove/feel.h"

static const double EARLIEST_S = 0.03;  // a pushed hit may come this long before its slot
static const double LATEST_S = 0.015;   // and one that is not in this long after was not played
static const double CLOSEST_S = 0.06;   // nearer hits on one drum are one hit, seen in two slots

void hit_scheduler_start(HitScheduler* scheduler, const Pulse* pulse, double now_s) {
  scheduler->place = place_before(pulse_position_at(pulse, now_s + scheduler->lead_s)) + 1;
  scheduler->count = 0;
  for (Drum drum = 0; drum < DRUMS; drum++) scheduler->last_s[drum] = -INFINITY;
}

void hit_scheduler_move(HitScheduler* scheduler, int64_t beats) {
  scheduler->place += beats * SLOTS;
}

static double decision_s(const HitScheduler* scheduler, const Pulse* pulse) {
  return pulse_time_of(pulse, place_position(scheduler->place)) - EARLIEST_S;
}

static double soonest_s(const HitScheduler* scheduler) {
  return scheduler->count ? scheduler->waiting[scheduler->count - 1].heard_s : INFINITY;
}

double hit_scheduler_due_s(const HitScheduler* scheduler, const Pulse* pulse) {
  return fmin(decision_s(scheduler, pulse), soonest_s(scheduler)) - scheduler->lead_s;
}

static void expect(HitScheduler* scheduler, Expected hit) {
  if (scheduler->count == MOST_EXPECTED) return;
  if (hit.heard_s - scheduler->last_s[hit.drum] < CLOSEST_S) return;
  scheduler->last_s[hit.drum] = hit.heard_s;
  int i = scheduler->count++;
  for (; i > 0 && scheduler->waiting[i - 1].heard_s <= hit.heard_s; i--) {
    scheduler->waiting[i] = scheduler->waiting[i - 1];
  }
  scheduler->waiting[i] = hit;
}

static void forecast_habits(const ForecastQuery* query, Forecast forecasts[DRUMS]) {
  for (Drum drum = 0; drum < DRUMS; drum++) {
    forecasts[drum].habit = groove_habit(query->groove, query->place, drum, query->beats_per_bar);
    forecasts[drum].chance = forecasts[drum].habit.share;
  }
}

static void expect_sure_hits(HitScheduler* scheduler, const Follower* follower) {
  float dynamics =
      follower_settings(follower)->freeze ? 1 : 0;  // most places have no hit that needs it
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const Forecast* forecast = &scheduler->forecasts[drum];
    if (forecast->chance == 0 || forecast->chance < scheduler->sureness) continue;
    if (dynamics == 0) {
      dynamics = groove_dynamics(follower_groove(follower), follower_bar_beats(follower));
    }
    const double late_s = fmax(forecast->habit.late / follower_w(follower), -EARLIEST_S);
    expect(scheduler,
           (Expected){scheduler->decided_s + late_s, drum, forecast->habit.note,
                      (uint8_t)clampf(dynamics * (float)forecast->habit.velocity + 0.5F, 1, 127)});
  }
}

static void decide(HitScheduler* scheduler, const Pulse* pulse, const Follower* follower,
                   double now_s) {
  const double position = follower_groove_position(follower, place_position(scheduler->place));
  const Place place = place_before(position + 1e-6);
  const double known_s = now_s - (follower_hearing_s(follower) + LATEST_S);
  const Place known = place_before(follower_groove_position_at(follower, known_s)) + 1;
  const FollowSettings* settings = follower_settings(follower);
  const SongState state = follower_song_state(follower);
  const ForecastQuery query = {follower_groove(follower), follower_bar_beats(follower),
                               (float)follower_w(follower), place, known < place ? known : place};
  const bool silent = follower_unmetred_beats(follower, now_s) > 1;
  const bool coasting = follower_state(follower, now_s) == STATE_COASTING;
  if (settings->freeze || settings->hold || state == SONG_COUNTING ||
      (silent && scheduler->through_breaks)) {
    forecast_habits(&query, scheduler->forecasts);
  } else if (coasting) {
    for (Drum drum = 0; drum < DRUMS; drum++) scheduler->forecasts[drum].chance = 0;
  } else {
    forecast_place(&query, scheduler->forecasts);
  }
  if (!settings->freeze) {
    part_forecast(scheduler->part, follower_chart(follower), scheduler->place,
                  scheduler->forecasts);
  }

  scheduler->decided_s = pulse_time_of(pulse, place_position(scheduler->place));
  const bool is_counted = state == SONG_COUNTING || state == SONG_LEADING;
  if (place >= 0 || !is_counted) expect_sure_hits(scheduler, follower);
}

bool hit_scheduler_step(HitScheduler* scheduler, const Pulse* pulse, const Follower* follower,
                        double now_s, Expected* hit) {
  if (soonest_s(scheduler) <= decision_s(scheduler, pulse)) {
    *hit = scheduler->waiting[--scheduler->count];
    return true;
  }
  decide(scheduler, pulse, follower, now_s);
  scheduler->place++;
  return false;
}
