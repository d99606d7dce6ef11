#include "song/coast.h"

#include "song/tuning.h"
#include "track/lineage.h"

static const double RETURN_BEATS = 1.5;  // from a bar's last beat to just past the next downbeat
static const double LONGEST_BREAK_BARS = 16;  // after the coast: by then the drummer is adrift
static const double SONG_IS_OVER_S = 30;      // after a fault, with no drums for this long
static const double COUNT_DOUBT = 0.02;  // how far off the tempo that was meant a count may be,
static const double BAND_PACE = 0.04;    // and the band, from the written one
static const double LEAST_DOUBT = 0.01;  // and any amount of playing

static double bars_s(const Follower* follower, double bars) {
  return bars * follower_bar_beats(follower) / follower->belief.ramp.w;
}

static double coasted_s(const Follower* follower, double now_s) {
  return now_s - follower->heard_s - COAST_AFTER_BEATS / follower->belief.ramp.w;
}

bool follower_has_had_drums(const Follower* follower) {
  return follower->drummed_beats >= PROVING_BARS * follower_bar_beats(follower) - 0.5;
}

// A false start must be cheap.
static double coast_bars(const Follower* follower) {
  const FollowSettings* settings = &follower->settings;
  if (follower->meant || follower_has_had_drums(follower)) return settings->song_coast_bars;
  return fmin(settings->song_coast_bars, settings->coast_bars);
}

static bool plays_through_rests(const Follower* follower) {
  return coast_bars(follower) > follower->settings.coast_bars;
}

// When so many silent bars will have passed, and the drummer has not come back on the next
// downbeat.
static double silence_s(const Follower* follower, double bars) {
  if (follower->settings.hold || follower->settings.freeze) return INFINITY;
  return follower->heard_s + bars_s(follower, bars) + RETURN_BEATS / follower->belief.ramp.w;
}

// In a groove, a silence of a bar is part of it. Just after the count, any is an intro.
static double rest_bars(const Follower* follower) {
  return follower->bank.strokes ? 1
                                : (COAST_AFTER_BEATS - RETURN_BEATS) / follower_bar_beats(follower);
}

double follower_due_s(const Follower* follower) {
  const FollowSettings* settings = &follower->settings;
  const Ramp ramp = follower->belief.ramp;
  switch (follower->state) {
    case SONG_COUNTING:
      return ramp.time_s - ramp.phi / ramp.w;
    case SONG_PLAYING:
      if (settings->own_tempo) return -INFINITY;
      return silence_s(follower,
                       plays_through_rests(follower) ? rest_bars(follower) : coast_bars(follower));
    case SONG_RESTING:
      return settings->own_tempo ? -INFINITY : silence_s(follower, coast_bars(follower));
    case SONG_BREAK: {
      const double coasted =
          isinf(coast_bars(follower)) ? settings->coast_bars : coast_bars(follower);
      return follower->heard_s + bars_s(follower, coasted + LONGEST_BREAK_BARS);
    }
    case SONG_INTERRUPTED:
      return follower->last_stroke_s + SONG_IS_OVER_S;
    default:
      return INFINITY;
  }
}

// The fill before a silence is often rushed, and the silence is not. A band means the song's own
// tempo, unless it has shown otherwise.
static double steady_w(const Follower* follower) {
  const double w = follower->belief.steady_w;
  if (follower->written_w == 0 || follower->heard_written_w == 0) return w;
  const double pace = w / follower->heard_written_w;
  const double beats = follower_bar_beats(follower);
  const double doubt = fmax(COUNT_DOUBT * beats / (beats + follower->drummed_beats), LEAST_DOUBT);
  const bool is_own = follower->settings.own_tempo || fabs(pace - 1) < doubt;
  return (is_own ? 1 : pace) * follower->written_w;
}

// A drummer who knows the song changes tempo where it does. One who is nearer to the new tempo
// already has got there first.
static void expect_tempo(Follower* follower, double written_w, double from_s) {
  const double old_w = follower->written_w;
  Belief* belief = &follower->belief;
  if (old_w == 0 || written_w == 0 || tempi_agree(old_w, written_w)) return;
  const double pace = belief->ramp.w / old_w;
  if (fabs(log(pace)) > fabs(log(belief->ramp.w / written_w)) + BAND_PACE) return;
  const double ratio = written_w / old_w;
  belief->ramp = ramp_sped_up(belief->ramp, from_s, ratio);
  belief->steady_w *= ratio;
  follower->heard_written_w *= ratio;
  lineage_speed_up(&follower->bank, from_s, ratio);
  anchor_reset(&follower->anchor, belief->ramp);
}

// The band hears the song go on, so its beat must not move.
void follower_mark_tempo(Follower* follower, double written_w, double from_s) {
  const FollowSettings* settings = &follower->settings;
  if (settings->has_part && !settings->hold && follower->state == SONG_PLAYING) {
    expect_tempo(follower, written_w, from_s);
  }
  follower->written_w = written_w;
  const bool is_left_alone = follower->state == SONG_PLAYING && plays_through_rests(follower) &&
                             coasted_s(follower, from_s - follower->settings.lead_s) > 0;
  if (follower->settings.hold || !(is_left_alone || life_plays_alone(follower->state))) return;
  Ramp* ramp = &follower->belief.ramp;  // its time stays that of the last stroke
  const Ramp steady = {from_s, ramp_at(*ramp, from_s), steady_w(follower)};
  *ramp = (Ramp){ramp->time_s, ramp_at(steady, ramp->time_s), steady.w};
}

static void pass_silence(Follower* follower, SongEvent event) {
  const bool was_followed = follower->state == SONG_PLAYING;
  follower_pass(follower, event);
  if (follower->state == SONG_WAITING) lineage_end(&follower->bank);
  if (!was_followed) return;
  lineage_reopen(&follower->bank);  // which settles on the steady tempo
  if (follower->bank.count) {
    follower->belief.ramp.w = bank_reading(&follower->bank, 0)->timing.ramp.w;
  }
}

void follower_step(Follower* follower, double now_s) {
  if (follower->state == SONG_COUNTING) {  // the rests of a count are no part of the coast
    const double last_beat_s = follower_due_s(follower) - 1 / follower->belief.ramp.w;
    follower_restart_coast(follower, fmax(follower->heard_s, last_beat_s));
    follower_pass(follower, ON_DOWNBEAT);
  } else if (follower->settings.own_tempo && follower_has_pulse(follower)) {
    follower_pass(follower, ON_LEAD);
  } else if (follower->state == SONG_PLAYING && plays_through_rests(follower)) {
    // The band has heard where bar 1 was, unless strokes that might be echoes are still coming.
    if (follower->echo_s <= follower->heard_s) follower_close_count(follower);
    follower_pass(follower, ON_REST);
    follower_await_drums(follower, now_s);
  } else {
    pass_silence(follower, ON_SILENCE);
  }
}

// The break is timed from here, since a rest may have come before.
void follower_miss_drums(Follower* follower, double now_s) {
  pass_silence(follower, ON_MISSED);
  follower->heard_s = fmax(follower->heard_s, now_s - bars_s(follower, 2));
}

void follower_interrupt(Follower* follower, Ramp place, double now_s) {
  follower_pass(follower, ON_FAULT);
  if (follower->state != SONG_INTERRUPTED) return;
  follower->last_stroke_s = now_s;
  follower_begin(follower, (Ramp){now_s, 0, 0}, true);
  if (place.w == 0) return;
  follower_tell(follower, ON_FAULT, place, GIVEN_COUNT, now_s);
  follower->belief.ramp = place;  // its time is that of the last stroke
  follower_await_drums(follower, now_s);
}

bool follower_is_in_mid_song(const Follower* follower, double now_s) {
  const FollowState state = follower_state(follower, now_s);
  if (state != STATE_COASTING) return state == STATE_FOLLOWING || state == STATE_HOLDING;
  return life_plays_alone(follower->state) || plays_through_rests(follower);
}

float follower_confidence(const Follower* follower, double now_s) {
  if (!follower_has_pulse(follower)) return 0;
  if (follower->settings.hold || follower->state == SONG_LEADING) return follower->belief.certainty;
  const double faded = coasted_s(follower, now_s) / bars_s(follower, coast_bars(follower));
  return follower->belief.certainty * (float)clamp(1 - faded, 0, 1);
}
