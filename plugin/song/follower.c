#include "song/follower.h"

#include "song/belief.h"
#include "song/count_in.h"
#include "track/tuning.h"

static const double COAST_AFTER_BEATS = 2.25;  // half notes are still playing
static const double RETURN_BEATS = 1.5;  // from a bar's last beat to just past the next downbeat

void follower_init(Follower* follower, const FollowSettings* settings) {
  follower->settings = *settings;
  follower->known.bpm = 0;
  follower->known.bar.beats = 0;
  follower_forget(follower);
}

void follower_forget(Follower* follower) {
  follower->last_stroke_s = follower->heard_s = -INFINITY;
  follower->stopped = false;
  count_clear(&follower->count);
  count_clear(&follower->taps);
  groove_clear(&follower->groove);
  follower_end(follower);
}

void follower_end(Follower* follower) {
  follower->running = follower->counting = follower->told_tempo = false;
  follower->bar_source = BAR_FOUND;
  bank_clear(&follower->bank);
}

// The readings' memories are a bar long, so they start again. The present bar keeps its downbeat.
static void change_meter(Follower* follower, int old_beats, double now_s) {
  if (!follower->running) {
    bank_clear(&follower->bank);
    return;
  }
  const double position = ramp_at(follower->belief, now_s);
  const double in_bar = position - old_beats * floor(position / old_beats);
  const bool told_tempo = follower->told_tempo;
  belief_impose(follower, (Ramp){now_s, in_bar, follower->belief.w}, BAR_FOUND, now_s);
  follower->told_tempo = told_tempo;
}

void follower_configure(Follower* follower, const FollowSettings* settings, double now_s) {
  const FollowSettings old = follower->settings;
  const bool released = old.hold && !settings->hold;
  follower->settings = *settings;
  if (released) follower->bar_source = BAR_FOUND;  // the drummer may have drifted from the held bar
  if (released || (old.freeze && !settings->freeze)) follower->heard_s = now_s;
  if (old.style.beats_per_bar != follower_bar_beats(follower)) {
    change_meter(follower, old.style.beats_per_bar, now_s);
  }
}

static bool is_ready_to_lock(const Follower* follower, const Choice* choice, double now_s) {
  if (follower->stopped || count_in_is_under_way(follower, now_s)) return false;
  if (follower->bank.strokes < FEWEST_STROKES || choice->reading->beats_heard < FEWEST_BEATS) {
    return false;
  }
  if (choice->reading->fit < LOCK_FIT) return false;
  return tempi_agree(choice->ramp.w, follower_hint_w(follower)) ||
         now_s - follower->first_stroke_s >
             (choice->margin > LOCK_MARGIN ? LOCK_SOON_S : LOCK_LATE_S);
}

static void note_silence(Follower* follower, double gap_s) {
  if (follower->running) {
    if (!follower->counting && gap_s * follower->belief.w > BREAK_BEATS) follower->unbroken = false;
  } else if (gap_s > (follower->stopped ? STOP_PAUSE_S : PAUSE_S)) {
    bank_clear(&follower->bank);
    follower->stopped = false;
  }
}

void follower_hear(Follower* follower, const Stroke* stroke) {
  const double now_s = stroke->time_s;
  note_silence(follower, now_s - follower->last_stroke_s);
  follower->last_stroke_s = now_s;
  if (count_in_hear(follower, stroke)) return;
  if (now_s < follower->heard_s) return;  // a command came while this stroke was being gathered

  follower->heard_s = now_s;
  if (!follower->bank.strokes) follower->first_stroke_s = now_s;
  follower->strokes[follower->bank.strokes % REMEMBERED_STROKES] = *stroke;
  const Loyalty loyalty = belief_loyalty(follower, now_s);
  bank_hear(&follower->bank, stroke, &follower->settings.style, &loyalty);
  if (!follower->bank.count || (follower->running && follower->settings.hold)) return;

  const Choice choice = choose(&follower->bank, &loyalty, follower_bar_beats(follower));
  if (follower->running || is_ready_to_lock(follower, &choice, now_s)) {
    belief_adopt(follower, &choice, now_s);
  }
}

static double coast_s(const Follower* follower) {
  return follower->settings.coast_bars * follower_bar_beats(follower) / follower->belief.w;
}

static double coasted_s(const Follower* follower, double now_s) {
  return now_s - follower->heard_s - COAST_AFTER_BEATS / follower->belief.w;
}

double follower_ends_s(const Follower* follower) {
  if (!follower->running || follower->settings.hold || follower->settings.freeze) return INFINITY;
  return follower->heard_s + coast_s(follower) + RETURN_BEATS / follower->belief.w;
}

FollowState follower_state(const Follower* follower, double now_s) {
  if (!follower->running) {
    return count_in_is_under_way(follower, now_s) ? STATE_COUNTING : STATE_LISTENING;
  }
  if (follower->settings.hold) return STATE_HOLDING;
  if (coasted_s(follower, now_s) > 0) return STATE_COASTING;
  const bool before_one = follower->counting && ramp_at(follower->belief, now_s) < 0;
  return before_one ? STATE_COUNTING : STATE_FOLLOWING;
}

float follower_confidence(const Follower* follower, double now_s) {
  if (!follower->running) return 0;
  if (follower->settings.hold) return follower->certainty;
  return follower->certainty *
         (float)clamp(1 - coasted_s(follower, now_s) / coast_s(follower), 0, 1);
}
