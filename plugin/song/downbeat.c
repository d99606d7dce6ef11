#include "song/downbeat.h"

#include "song/tuning.h"

// What the votes must pay to move the bar line. After a count-in they may only mend a slip that
// came before the song's pattern was known; nothing but the count can tell one from three then.
static float price_of(const Belief* belief, int turn, int beats_per_bar) {
  if (belief->given < GIVEN_COUNT) return FOUND_BAR;
  return belief->confirmed || 2 * turn == beats_per_bar ? INFINITY : SLIPPED_BAR;
}

// Where the votes and the judge together put it.
static BarMove find_bar_line(const Follower* follower, const Reading* reading) {
  const int beats = follower_bar_beats(follower);
  BarMove move = {0, 0};
  float best = -INFINITY;
  for (int turn = 0; turn < beats; turn++) {
    const float verdict = reading_verdict(reading, modulo(-reading->to_song - turn, beats));
    const float odds = follower->bar_line.votes[turn] + VERDICT_SHARE * verdict -
                       (turn ? price_of(&follower->belief, turn, beats) : 0);
    if (odds > best) move.turn = turn;
    best = fmaxf(best, odds);
  }
  return move;
}

void downbeat_update(Follower* follower, const Reading* reading) {
  const Ramp ramp = follower->belief.ramp;
  const int beats = follower_bar_beats(follower);
  bar_line_read(&follower->bar_line, beats, (float)ramp.w);
  BarMove move = bar_line_odd_bar(&follower->bar_line, beats);
  if (!move.turn) move = find_bar_line(follower, reading);
  if (!move.turn) return;
  if (follower->belief.is_as_written) {
    bar_line_keep(&follower->bar_line);
    return;
  }
  const Chart grid = follower_grid(follower);
  const double position = chart_nearest(&grid, ramp.phi, ramp.phi + move.turn);
  follower_renumber(follower, llround(position - ramp.phi), move.since);
}
