#include "song/commands.h"

#include "form/recount.h"
#include "song/tuning.h"

enum { FEWEST_TAPS = 3 };
static const double SHORTEST_COUNT_S = 1;  // a quicker bar is counted twice
static const double USUAL_W = 2;           // 120 BPM, as in a MIDI file that states none
static const double NEAR_BEATS = 0.25;  // a press this near a beat names it, and does not move it

// A command has the last word over a count-in.
static void tell(Follower* follower, Ramp ramp, Given given, double now_s) {
  counter_drop(&follower->counter);
  if (!follower_has_pulse(follower)) follower_begin(follower, (Ramp){now_s, 0, 0}, true);
  follower_tell(follower, ON_COMMAND, ramp, given, now_s);
}

// Under a recording, taps at twice or half its tempo are on its half beats, or on every other beat.
static Ramp tapped_in_song(const Follower* follower, Ramp taps, double now_s) {
  const int doublings =
      follower->settings.has_recording ? recount_doublings(taps.w, follower->written_w) : 0;
  const double tap_beats = ldexp(1, -doublings);
  Ramp ramp = {taps.time_s, taps.phi * tap_beats, taps.w * tap_beats};
  const double behind = ramp_at(follower->belief.ramp, now_s) - ramp_at(ramp, now_s);
  const double unit = fmin(tap_beats, 1);
  ramp.phi += unit * round(behind / unit);
  return ramp;
}

void follower_tap(Follower* follower, double now_s) {
  if (!follower_has_pulse(follower) && !follower_may_start(follower)) return;
  count_click(&follower->taps, now_s, 0);
  if (follower->taps.clicks < FEWEST_TAPS) return;
  Ramp ramp = count_ramp(&follower->taps);
  if (!style_allows(&follower->settings.style, ramp.w)) return;
  // From rest the taps are a count-in. In a song they set the beat, and the bar is found anew.
  const bool in_song = follower_has_pulse(follower) && follower->began_s < follower->taps.first_s;
  const int counted = follower->settings.count_beats;
  if (in_song) {
    ramp = tapped_in_song(follower, ramp, now_s);
  } else {
    ramp.phi -= counted ? counted : follower->settings.style.beats_per_bar;
  }
  tell(follower, ramp, in_song ? GIVEN_TEMPO : GIVEN_COUNT, now_s);
}

// Before it has locked on, the tempo is the best reading's, or else the hint's.
static Ramp beat_at_rest(const Follower* follower, double now_s) {
  const Bank* bank = &follower->bank;
  const bool heard =
      bank->strokes >= FEWEST_STROKES && bank->count && now_s - follower->last_stroke_s < PAUSE_S;
  return heard ? bank_reading(bank, 0)->timing.ramp : (Ramp){now_s, 0, follower_hint_w(follower)};
}

void follower_beat_one(Follower* follower, double now_s) {
  const bool in_song = follower_has_pulse(follower);
  if (!in_song && (!follower_may_start(follower) || follower->settings.start == START_COUNTED)) {
    return;
  }
  const Ramp ramp = in_song ? follower->belief.ramp : beat_at_rest(follower, now_s);
  if (!style_allows(&follower->settings.style, ramp.w)) return;
  const double off = wrap(ramp_at(ramp, now_s), 1);
  double position = fabs(off) < NEAR_BEATS ? off : 0;
  if (in_song) {
    const double slack = beats_of(follower->slack);
    position = chart_nearest(&follower->chart, ramp_at(ramp, now_s) - slack, position) + slack;
  }
  tell(follower, (Ramp){now_s, position, ramp.w}, GIVEN_BEAT_ONE, now_s);
}

void follower_scale_tempo(Follower* follower, double factor, double now_s) {
  const Belief* belief = &follower->belief;
  const double w = belief->ramp.w * factor;
  if (!follower_has_pulse(follower) || !style_allows(&follower->settings.style, w)) return;
  const double position = ramp_at(belief->ramp, now_s);
  const Chart grid = follower_grid(follower);
  const double downbeat = beats_of(chart_bar_at(&grid, position).first);
  tell(follower, (Ramp){now_s, downbeat + (position - downbeat) * factor, w},
       belief->given ? belief->given : GIVEN_TEMPO, now_s);
}

void follower_lead(Follower* follower, Ramp ramp, double now_s) {
  counter_drop(&follower->counter);
  follower_begin(follower, (Ramp){now_s, 0, 0}, true);
  follower_tell(follower, ON_LEAD, ramp, GIVEN_COUNT, now_s);
}

void follower_go(Follower* follower, double now_s) {
  if (follower_has_pulse(follower) || !follower_may_start(follower)) return;
  const double expected_w = follower_hint_w(follower) > 0 ? follower_hint_w(follower) : USUAL_W;
  const double w = follower->written_w > 0 ? follower->written_w : expected_w;
  const double bar = beats_of(chart_bar_of(&follower->chart, -1).ticks);
  const int stated = follower->settings.count_beats;
  const double beats = stated ? stated : bar / w < SHORTEST_COUNT_S ? 2 * bar : bar;
  const double first_s = now_s + follower->settings.lead_s + follower->settings.go_wait_s + 1e-6;
  follower_lead(follower, (Ramp){first_s, -beats, w}, now_s);
}

void follower_end(Follower* follower, double now_s) {
  follower_close_count(follower);
  follower->last_stroke_s = now_s;
  follower_confirm_start(follower);
  bank_clear(&follower->bank);
  follower_pass(follower, ON_END);
}

bool follower_end_break(Follower* follower) {
  if (!life_may_go_on(follower->state)) return false;
  follower_end(follower, follower->last_stroke_s);
  return true;
}

void follower_stop(Follower* follower) {
  follower->armed_s = INFINITY;
  counter_drop(&follower->counter);
  follower_end(follower, follower->last_stroke_s);
}

void follower_arm(Follower* follower, double now_s) { follower->armed_s = now_s; }
