#include "song/follower.h"

#include "song/route.h"
#include "song/tuning.h"
#include "track/heirs.h"

static const double COAST_AFTER_BEATS = 2.25;  // half notes are still playing
static const double RETURN_BEATS = 1.5;  // from a bar's last beat to just past the next downbeat
static const double LONGEST_BREAK_BARS = 16;  // after the coast: by then the drummer is adrift
static const double TAP_STEPS = 1.4;          // with no further tap by then, the taps are over
static const double PROVING_BARS = 7.75;      // from the first stroke to the last of eight bars
static const double COUNT_DOUBT = 0.02;  // how far off the tempo that was meant a count may be,
static const double LEAST_DOUBT = 0.01;  // and any amount of playing
static const float TOLD_SPREAD = 0.02F;  // relative doubt about a tempo that was counted

void follower_init(Follower* follower, const FollowSettings* settings) {
  follower->settings = *settings;
  follower->style = settings->style;
  follower->chart = follower_grid(follower);
  follower->known.bpm = 0;
  follower->known.bar.beats = 0;
  follower_forget(follower);
}

void follower_forget(Follower* follower) {
  follower->last_stroke_s = follower->metred_s = follower->heard_s = -INFINITY;
  follower->armed_s = INFINITY;
  follower->first_bar = 0;
  counter_clear(&follower->counter);
  count_clear(&follower->taps);
  groove_clear(&follower->groove);
  bank_clear(&follower->bank);
  follower_pass(follower, ON_FORGET);
}

void follower_pass(Follower* follower, SongEvent event) {
  follower->state = life_after(follower->state, event);
}

void follower_begin(Follower* follower, Ramp ramp, bool meant) {
  follower->meant = meant;
  follower->drummed_beats = 0;
  follower->began_s = ramp.time_s;
  follower->starts++;
  follower->style = follower->settings.style;
  follower->slack = 0;
  route_begin(&follower->chart, (ChartBar){0}, follower->first_bar);
  belief_begin(&follower->belief, ramp);
  bar_line_clear(&follower->bar_line);
}

void follower_close_count(Follower* follower) {
  if (follower->counter.held.standing == COUNT_TAKEN) counter_drop(&follower->counter);
}

// An Arm that was pressed during this song is for the next.
void follower_confirm_start(Follower* follower) {
  if (follower->armed_s <= follower->began_s) follower->armed_s = INFINITY;
  follower->first_bar = 0;
}

static Transcript transcript_of(Follower* follower) {
  return (Transcript){&follower->groove,       &follower->bar_line.page,
                      &follower->known,        follower_bar_beats(follower),
                      follower->belief.ramp.w, follower->settings.freeze};
}

static void restart_coast(Follower* follower, double now_s) {
  follower->metred_s = follower->heard_s = now_s;
  follower->heard_written_w = follower->written_w;
}

void follower_tell(Follower* follower, SongEvent event, Ramp ramp, Word word, double now_s) {
  follower_pass(follower, event);
  if (ramp.w != follower->belief.ramp.w) anchor_drop(&follower->anchor, (Ramp){now_s, 0, ramp.w});
  belief_impose(&follower->belief, ramp, word, now_s);
  restart_coast(follower, now_s);
  bar_line_clear(&follower->bar_line);
  heirs_plant(&follower->bank, follower->belief.ramp, TOLD_SPREAD);
  const Transcript transcript = transcript_of(follower);
  transcribe_begin(&transcript, follower->belief.ramp.phi + 1.5);  // after a count, the coming bar
}

void follower_adopt(Follower* follower, const Choice* choice) {
  Bank* bank = &follower->bank;
  const Chart grid = follower_grid(follower);
  const Adoption adoption = belief_adopt(&follower->belief, bank, choice, &grid);
  const Transcript transcript = transcript_of(follower);
  heirs_name(bank, choice->reading, adoption.shift);
  if (follower->belief.vouched) heirs_vouch(bank, choice->reading);
  if (adoption.same_beat) {
    transcribe_latest(&transcript, bank, choice->reading, adoption.shift);
  } else {
    // A counted song is still the same song, and its pattern may yet set the bar line right.
    if (follower->belief.word < WORD_COUNTED) bar_line_clear(&follower->bar_line);
    transcribe_again(&transcript, bank, choice->reading, adoption.shift);
  }
  (adoption.same_tempo ? anchor_hear : anchor_drop)(&follower->anchor, follower->belief.ramp);
}

void follower_renumber(Follower* follower, int64_t beats, int64_t since) {
  bar_line_move(&follower->bar_line, beats, since, follower_bar_beats(follower));
  follower->belief.ramp.phi += (double)beats;
  follower->groove.newest += beats;
  heirs_renumber(&follower->bank, beats);
}

void follower_configure(Follower* follower, const FollowSettings* settings, double now_s) {
  const FollowSettings old = follower->settings;
  const int beats = follower_bar_beats(follower);
  const bool released = old.hold && !settings->hold;
  follower->settings = *settings;
  follower->style = settings->style;
  follower->style.beats_per_bar = beats;
  if (released) {  // the drummer may have drifted
    belief_doubt(&follower->belief, WORD_TEMPO);
    follower->belief.vouched = false;
  }
  if (released || (old.freeze && !settings->freeze)) restart_coast(follower, now_s);
  if (old.start != settings->start) follower->armed_s = INFINITY;
  if (old.style.beats_per_bar == settings->style.beats_per_bar) return;
  // A count in another meter says little about the bar line, and there is no going back to a break.
  if (follower->state == SONG_PLAYING) belief_doubt(&follower->belief, WORD_TEMPO);
  if (!follower_has_pulse(follower)) follower_pass(follower, ON_FORGET);
}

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

// The band hears the song go on, so its beat must not move.
void follower_mark_tempo(Follower* follower, double written_w, double from_s) {
  follower->written_w = written_w;
  const bool is_left_alone = follower->state == SONG_PLAYING && plays_through_rests(follower) &&
                             coasted_s(follower, from_s - follower->settings.lead_s) > 0;
  if (follower->settings.hold || !(is_left_alone || life_plays_alone(follower->state))) return;
  Ramp* ramp = &follower->belief.ramp;  // its time stays that of the last stroke
  const Ramp steady = {from_s, ramp_at(*ramp, from_s), steady_w(follower)};
  *ramp = (Ramp){ramp->time_s, ramp_at(steady, ramp->time_s), steady.w};
}

void follower_await_drums(Follower* follower, double now_s) {
  const Ramp ramp = follower->belief.ramp;
  if (!heirs_reopen_at(&follower->bank, (Ramp){now_s, ramp_at(ramp, now_s), ramp.w})) {
    heirs_plant(&follower->bank, ramp, TOLD_SPREAD);
  }
}

static void pass_silence(Follower* follower) {
  const bool was_followed = follower->state == SONG_PLAYING;
  follower_pass(follower, ON_SILENCE);
  if (follower->state == SONG_WAITING) heirs_disown(&follower->bank);
  if (!was_followed) return;
  heirs_reopen(&follower->bank);  // which settles on the steady tempo
  if (follower->bank.count)
    follower->belief.ramp.w = bank_reading(&follower->bank, 0)->timing.ramp.w;
}

void follower_step(Follower* follower, double now_s) {
  if (follower->state == SONG_COUNTING) {  // the rests of a count are no part of the coast
    const double last_beat_s = follower_due_s(follower) - 1 / follower->belief.ramp.w;
    restart_coast(follower, fmax(follower->heard_s, last_beat_s));
    follower_pass(follower, ON_DOWNBEAT);
  } else if (follower->settings.own_tempo && follower_has_pulse(follower)) {
    follower_pass(follower, ON_LEAD);
  } else if (follower->state == SONG_PLAYING && plays_through_rests(follower)) {
    follower_close_count(follower);  // the band has heard where bar 1 was
    follower_pass(follower, ON_REST);
    follower_await_drums(follower, now_s);
  } else {
    pass_silence(follower);
  }
}

Ramp follower_ramp(const Follower* follower) {
  Ramp ramp = follower->belief.ramp;
  ramp.phi -= beats_of(follower->slack);
  if (follower->settings.own_tempo) return ramp;
  ramp.time_s += anchor_late_s(&follower->anchor, follower->settings.anchor);
  return ramp;
}

bool follower_is_being_counted(const Follower* follower, double now_s) {
  const Count* taps = &follower->taps;
  return count_in_is_under_way(&follower->counter.held, now_s) ||
         (taps->clicks == 2 && (now_s - taps->last_s) * count_ramp(taps).w < TAP_STEPS);
}

FollowState follower_state(const Follower* follower, double now_s) {
  if (!follower_has_pulse(follower)) {
    const bool counted = follower_may_start(follower) && follower_is_being_counted(follower, now_s);
    return counted ? STATE_COUNTING : STATE_LISTENING;
  }
  if (follower->settings.hold) return STATE_HOLDING;
  const bool is_cued =
      follower->state == SONG_LEADING && ramp_at(follower_ramp(follower), now_s) < 0;
  if (follower->state == SONG_COUNTING || is_cued) return STATE_COUNTING;
  if (follower->settings.own_tempo) return STATE_HOLDING;
  if (life_plays_alone(follower->state)) return STATE_COASTING;
  const bool unmetred = (now_s - follower->metred_s) * follower->belief.ramp.w > COAST_AFTER_BEATS;
  return unmetred ? STATE_COASTING : STATE_FOLLOWING;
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
