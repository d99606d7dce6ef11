#include "song/hearing.h"

#include "song/starting.h"
#include "track/rivals.h"
#include "track/tuning.h"

static const double ROLL_GAP_BEATS =
    1.25;  // unmetred playing with no longer gap is a roll or a fill,
static const double LONGEST_ROLL_BARS = 4;  // which holds off the coast for this long
static const double UNDER_WAY_BARS = 2;     // up to here a start may be false, and uses up no Arm

// After a pause, what came before is over.
static void note_gap(Follower* follower, double gap_s) {
  if (follower_has_pulse(follower)) return;
  if (gap_s <= (follower->state == SONG_ENDED ? STOP_PAUSE_S : PAUSE_S)) return;
  follower_pass(follower, ON_PAUSE);
  (follower->state == SONG_BREAK ? bank_reopen : bank_clear)(&follower->bank);
}

static void keep_alive(Follower* follower, bool metred, double now_s) {
  const double w = follower->belief.ramp.w;
  const int bar = follower_bar_beats(follower);
  const bool rolling = (now_s - follower->heard_s) * w < ROLL_GAP_BEATS &&
                       (now_s - follower->metred_s) * w < LONGEST_ROLL_BARS * bar;
  const double under_way_s = follower->began_s + UNDER_WAY_BARS * bar / w;
  if (metred && follower->metred_s < under_way_s && now_s >= under_way_s) follower->armed = false;
  if (metred) follower->metred_s = now_s;
  if (metred || rolling) follower->heard_s = now_s;
}

// With no word from the drummer, the bar line is where the votes and the judge together put it.
static BarMove find_bar_line(const Follower* follower, const Reading* reading) {
  const int beats = follower_bar_beats(follower);
  BarMove move = {0, 0};
  float best = -INFINITY;
  for (int turn = 0; turn < beats; turn++) {
    const float verdict = reading_verdict(reading, modulo(-reading->to_song - turn, beats));
    const float odds =
        follower->bar_line.votes[turn] + VERDICT_SHARE * verdict - (turn ? FOUND_BAR : 0);
    if (odds > best) move.turn = turn;
    best = fmaxf(best, odds);
  }
  return move;
}

static void keep_bar_line(Follower* follower, const Reading* reading) {
  const Ramp ramp = follower->belief.ramp;
  const int beats = follower_bar_beats(follower);
  bar_line_read(&follower->bar_line, beats, (float)ramp.w);
  BarMove move = bar_line_odd_bar(&follower->bar_line, beats);
  if (!move.turn && follower->belief.word < WORD_COUNTED) move = find_bar_line(follower, reading);
  if (!move.turn) return;
  const double position = chart_nearest(follower_chart(follower), ramp.phi, ramp.phi + move.turn);
  follower_renumber(follower, llround(position - ramp.phi), move.since);
}

void follower_hear(Follower* follower, const Stroke* stroke) {
  const double now_s = stroke->time_s;
  const double gap_s = now_s - follower->last_stroke_s;
  const Style* style = &follower->settings.style;
  Bank* bank = &follower->bank;
  note_gap(follower, gap_s);
  follower->last_stroke_s = now_s;
  if (starting_hear_count(follower, stroke)) return;
  if (now_s < follower->heard_s) return;  // a command came while this stroke was being gathered

  const bool had_pulse = follower_has_pulse(follower);
  const Loyalty loyalty = had_pulse
                              ? belief_loyalty(&follower->belief, follower_hint_w(follower), now_s)
                              : starting_loyalty(follower, now_s);
  rivals_enter(bank, now_s, style);
  bank_hear(bank, stroke, style, &loyalty);
  if (!bank->count || (had_pulse && follower->settings.hold)) return;

  const Choice choice = choose(bank, &loyalty, style->beats_per_bar);
  if (!had_pulse) starting_try_lock(follower, &choice);
  if (!follower_has_pulse(follower) || !bank->strokes) return;  // or a count has just been taken
  follower_adopt(follower, &choice);
  keep_bar_line(follower, choice.reading);
  keep_alive(follower, !choice.reading->unmetred, now_s);
}
