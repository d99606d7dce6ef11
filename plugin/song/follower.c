#include "song/follower.h"

#include "song/count_in.h"
#include "track/tuning.h"

static const double COAST_AFTER_BEATS = 2.25;  // half notes are still playing
static const double RETURN_BEATS = 1.5;  // from a bar's last beat to just past the next downbeat
static const float TOLD_SPREAD = 0.02F;  // relative doubt about a tempo that was counted
enum { SIDE_STICK = 37 };

void follower_init(Follower* follower, const FollowSettings* settings) {
  follower->settings = *settings;
  follower->known.bpm = 0;
  follower->known.bar.beats = 0;
  follower_forget(follower);
}

void follower_forget(Follower* follower) {
  follower->last_stroke_s = follower->heard_s = -INFINITY;
  count_clear(&follower->count);
  count_clear(&follower->taps);
  groove_clear(&follower->groove);
  follower_end(follower, ON_SILENCE);
}

static void pass(Follower* follower, SongEvent event) {
  follower->state = life_after(follower->state, event);
}

static void begin_song(Follower* follower, Ramp ramp) {
  follower->began_s = ramp.time_s;
  follower->starts++;
  belief_begin(&follower->belief, ramp);
}

void follower_end(Follower* follower, SongEvent event) {
  pass(follower, event);
  bank_clear(&follower->bank);
}

static Transcript transcript_of(Follower* follower) {
  return (Transcript){&follower->groove, &follower->known, follower_bar_beats(follower),
                      follower->belief.ramp.w, follower->settings.freeze};
}

void follower_tell(Follower* follower, SongEvent event, Ramp ramp, Word word, double now_s) {
  if (!follower_has_pulse(follower)) begin_song(follower, (Ramp){now_s, 0, 0});
  pass(follower, event);
  belief_impose(&follower->belief, ramp, word, now_s);
  follower->heard_s = now_s;
  bank_clear(&follower->bank);
  bank_plant(&follower->bank, follower->belief.ramp, TOLD_SPREAD);
  const Transcript transcript = transcript_of(follower);
  transcribe_begin(&transcript, follower->belief.ramp.phi + 1.5);  // after a count, the coming bar
}

// The readings' memories are a bar long, so they start again. The present bar keeps its downbeat
// and number.
static void change_meter(Follower* follower, int old_beats, double now_s) {
  if (!follower_has_pulse(follower)) {
    bank_clear(&follower->bank);
    return;
  }
  const Belief* belief = &follower->belief;
  const double position = ramp_at(belief->ramp, now_s);
  const ChartBar old = chart_bar_at((Chart){old_beats}, position);
  const double moved = (double)(chart_bar(follower_chart(follower), old.number).first - old.first);
  follower_tell(follower, ON_WORD, (Ramp){now_s, position + moved, belief->ramp.w},
                belief->word ? WORD_TEMPO : WORD_NONE, now_s);
}

void follower_configure(Follower* follower, const FollowSettings* settings, double now_s) {
  const FollowSettings old = follower->settings;
  const bool released = old.hold && !settings->hold;
  follower->settings = *settings;
  if (released) belief_doubt(&follower->belief, WORD_TEMPO);  // the drummer may have drifted
  if (released || (old.freeze && !settings->freeze)) follower->heard_s = now_s;
  if (old.style.beats_per_bar != follower_bar_beats(follower)) {
    change_meter(follower, old.style.beats_per_bar, now_s);
  }
}

static bool is_being_counted(const Follower* follower, double now_s) {
  const bool tapped = follower->taps.last_s > follower->count.last_s;
  return count_in_is_under_way(tapped ? &follower->taps : &follower->count,
                               &follower->settings.style, now_s);
}

static bool is_ready_to_lock(const Follower* follower, const Choice* choice, double now_s) {
  if (is_being_counted(follower, now_s)) return false;
  if (follower->bank.strokes < FEWEST_STROKES || choice->reading->beats_heard < FEWEST_BEATS) {
    return false;
  }
  if (choice->reading->fit < LOCK_FIT) return false;
  return tempi_agree(choice->ramp.w, follower_hint_w(follower)) ||
         now_s - follower->bank.first_stroke_s >
             (choice->margin > LOCK_MARGIN ? LOCK_SOON_S : LOCK_LATE_S);
}

static void note_silence(Follower* follower, double gap_s) {
  if (follower->state == SONG_PLAYING && gap_s * follower->belief.ramp.w > BREAK_BEATS) {
    follower->belief.turn = 0;
  }
  if (follower_has_pulse(follower)) return;
  if (gap_s > (follower->state == SONG_ENDED ? STOP_PAUSE_S : PAUSE_S)) {
    follower_end(follower, ON_PAUSE);
  }
}

// Whether a count could be the drummer keeping time through a break in the present song.
static bool may_be_playing(const Follower* follower, double counted_w, int note) {
  static const double DIVISIONS[] = {0.5, 1, 1.5, 2, 3, 4};
  const double w = follower->belief.ramp.w;
  if (follower->settings.hold) return true;
  if (follower->count.before_s * w < follower_bar_beats(follower)) return true;
  for (int i = 0; note != SIDE_STICK && i < COUNT_OF(DIVISIONS); i++) {
    if (tempi_agree(counted_w, w * DIVISIONS[i])) return true;
  }
  return false;
}

// Returns whether the stroke completed a count-in, and so began a song.
static bool hear_count(Follower* follower, const Stroke* stroke) {
  const Style* style = &follower->settings.style;
  Count* count = &follower->count;
  const Drum drum = stroke_lone_drum(stroke);
  if (drum == DRUMS) {
    count_interrupt(count, stroke->time_s);
  } else {
    count_click(count, stroke->time_s, (int)drum);
  }
  if (count->clicks < 3) {
    pass(follower, ON_KIT);
    return false;
  }
  if (follower->state == SONG_COUNTING) {
    follower->belief.word = count_in_may_go_on(count, style) ? WORD_COUNTED : WORD_NONE;
    return false;
  }
  Ramp beats;
  if (!count_in_is_complete(count, style, &beats)) return false;
  if (follower_has_pulse(follower) && may_be_playing(follower, beats.w, stroke->note[drum])) {
    return false;
  }
  follower_end(follower, ON_SILENCE);
  follower_tell(follower, ON_COUNT, beats, WORD_COUNTED, stroke->time_s);
  return true;
}

static Loyalty loyalty_of(const Follower* follower, double now_s) {
  const double hint_w = follower_hint_w(follower);
  if (follower_has_pulse(follower)) return belief_loyalty(&follower->belief, hint_w, now_s);
  return (Loyalty){
      .ramp = {now_s, 0, hint_w}, .level = hint_w > 0 ? TOLD : HINT_TEMPO, .tempo = HINT_TEMPO};
}

static void adopt(Follower* follower, const Choice* choice) {
  const Adoption adoption =
      belief_adopt(&follower->belief, &follower->bank, choice, follower_chart(follower));
  const Transcript transcript = transcript_of(follower);
  (adoption.same_beat ? transcribe_latest : transcribe_again)(&transcript, &follower->bank,
                                                              choice->reading, adoption.shift);
}

// With no count-in, the song's first downbeat is the first that the pulse is in time for.
static void lock_on(Follower* follower, const Choice* choice) {
  const Chart chart = follower_chart(follower);
  Ramp ramp = choice->ramp;
  ramp.phi -= choice->downbeat;
  const double heard = ramp_at(ramp, ramp.time_s + STROKE_SPAN_S + follower->settings.lead_s);
  ramp.phi -= (double)chart_bar(chart, chart_bar_at(chart, heard).number + 1).first;
  begin_song(follower, ramp);
  pass(follower, ON_LOCK);
}

void follower_hear(Follower* follower, const Stroke* stroke) {
  const double now_s = stroke->time_s;
  note_silence(follower, now_s - follower->last_stroke_s);
  follower->last_stroke_s = now_s;
  if (hear_count(follower, stroke)) return;
  if (now_s < follower->heard_s) return;  // a command came while this stroke was being gathered

  follower->heard_s = now_s;
  const Loyalty loyalty = loyalty_of(follower, now_s);
  bank_hear(&follower->bank, stroke, &follower->settings.style, &loyalty);
  if (!follower->bank.count || (follower_has_pulse(follower) && follower->settings.hold)) return;

  const Choice choice = choose(&follower->bank, &loyalty, follower_bar_beats(follower));
  if (follower->state == SONG_WAITING && is_ready_to_lock(follower, &choice, now_s))
    lock_on(follower, &choice);
  if (follower_has_pulse(follower)) adopt(follower, &choice);
}

static double coast_s(const Follower* follower) {
  return follower->settings.coast_bars * follower_bar_beats(follower) / follower->belief.ramp.w;
}

static double coasted_s(const Follower* follower, double now_s) {
  return now_s - follower->heard_s - COAST_AFTER_BEATS / follower->belief.ramp.w;
}

double follower_ends_s(const Follower* follower) {
  if (!follower_has_pulse(follower) || follower->settings.hold || follower->settings.freeze)
    return INFINITY;
  return follower->heard_s + coast_s(follower) + RETURN_BEATS / follower->belief.ramp.w;
}

FollowState follower_state(const Follower* follower, double now_s) {
  if (!follower_has_pulse(follower)) {
    return is_being_counted(follower, now_s) ? STATE_COUNTING : STATE_LISTENING;
  }
  if (follower->settings.hold) return STATE_HOLDING;
  if (coasted_s(follower, now_s) > 0) return STATE_COASTING;
  const bool before_one =
      follower->state == SONG_COUNTING && ramp_at(follower->belief.ramp, now_s) < 0;
  return before_one ? STATE_COUNTING : STATE_FOLLOWING;
}

float follower_confidence(const Follower* follower, double now_s) {
  if (!follower_has_pulse(follower)) return 0;
  if (follower->settings.hold) return follower->belief.certainty;
  return follower->belief.certainty *
         (float)clamp(1 - coasted_s(follower, now_s) / coast_s(follower), 0, 1);
}
