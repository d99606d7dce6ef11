#include "app/analysis/music_beats.h"

#include "app/analysis/bar_finder.h"
#include "app/analysis/beat_tracker.h"
#include "app/analysis/steady_tempo.h"
#include "base/numbers.h"

enum { SHORTEST_LAG = 60 * FRAMES_A_SECOND / 215, LONGEST_LAG = 60 * FRAMES_A_SECOND / 52 };
enum { MOST_TEMPI = 4, FEWEST_BEATS = 4 };

static const double TEMPO_RANGE = 1.4;   // each way from the one that is tried
static const double SLACK_S = 0.03;      // by which a beat may miss a steady tempo
static const float FIRST_BEAT_NATS = 2;  // that the music begins on a downbeat

// The log odds of a grid against the others. The first five were fitted to made-up tracks.
static const double EVEN_CHANCE = 0.3;  // a beat that is this likely counts neither for nor against
static const double BEAT_NATS = 6.5;    // for each unit of chance a second above that
static const double BAR_WEIGHT = 2.3;   // for each nat a second by which its bars fit
static const double USUAL_BPM = 115;
static const double OCTAVE_NATS = 1.4;  // against a tempo of half or twice that
static const double ON_BEAT_NATS = 2;   // for a first sound that is on a beat
static const double HINT_NATS = 5;      // for a tempo that the file states
static const double HINT_SHARE = 0.04;  // by which that may be out

typedef struct {
  const Frames* chances;
  Span span;
  double hint_bpm;
} Music;

typedef struct {
  BeatGrid grid;
  double nats;
} Trial;

// The periods at which the chance of a beat repeats most. Returns how many.
static int likely_periods(const Frames* chances, double periods_s[MOST_TEMPI]) {
  double sums[LONGEST_LAG + 2] = {0};
  for (int lag = SHORTEST_LAG - 1; lag <= LONGEST_LAG + 1; lag++) {
    for (int frame = lag; frame < chances->count; frame++) {
      sums[lag] +=
          frames_row(chances, frame)[BEAT_CHANCE] * frames_row(chances, frame - lag)[BEAT_CHANCE];
    }
  }
  double peaks[LONGEST_LAG + 1] = {0};
  for (int lag = SHORTEST_LAG; lag <= LONGEST_LAG; lag++) {
    if (sums[lag] > sums[lag - 1] && sums[lag] >= sums[lag + 1]) peaks[lag] = sums[lag];
  }
  for (int count = 0; count < MOST_TEMPI; count++) {
    int best = 0;
    for (int lag = SHORTEST_LAG; lag <= LONGEST_LAG; lag++) {
      best = peaks[lag] > peaks[best] ? lag : best;
    }
    if (!best) return count;
    periods_s[count] = (double)best / FRAMES_A_SECOND;
    peaks[best] = 0;
  }
  return MOST_TEMPI;
}

static double tempo_nats(double bpm, double hint_bpm) {
  const bool is_hinted = fabs(hint_bpm / bpm - 1) < HINT_SHARE;
  return is_hinted ? HINT_NATS : -OCTAVE_NATS * pow(log2(bpm / USUAL_BPM), 2);
}

static bool is_on_beat(const BeatGrid* grid, double time_s) {
  return fabs(grid_time_s(grid, round(grid_position(grid, time_s))) - time_s) < 2 * SLACK_S;
}

// Finds its bars, and how well it all fits.
static bool judge(const Music* music, Trial* trial) {
  BeatGrid* grid = &trial->grid;
  const Span span = music->span;
  double bar_nats = 0;
  if (!find_bars_in_music(grid, music->chances, FIRST_BEAT_NATS, &bar_nats)) return false;
  double sum = BAR_WEIGHT * bar_nats;
  for (const GridBeat* beat = grid->beats; beat < grid->beats + grid->count; beat++) {
    sum += BEAT_NATS * (chance_near(music->chances, BEAT_CHANCE, beat->time_s) - EVEN_CHANCE);
  }
  trial->nats = sum / (span.to_s - span.from_s) +
                tempo_nats(60 / grid_period_s(grid), music->hint_bpm) +
                (is_on_beat(grid, span.from_s) ? ON_BEAT_NATS : 0);
  return true;
}

// Returns whether enough beats are left, and empties the grid if not.
static bool trim(const Music* music, double period_s, BeatGrid* grid) {
  grid_trim(grid, music->span.from_s - period_s / 4, music->span.to_s);
  if (grid->count < FEWEST_BEATS) grid_free(grid);
  return grid->count > 0;
}

static bool try_period(const Music* music, double period_s, Trial* trial) {
  BeatGrid* grid = &trial->grid;
  if (!track_beats(music->chances, period_s, TEMPO_RANGE, grid)) return false;
  if (!trim(music, period_s, grid)) return true;
  return settle_beats(music->chances, grid) && fit_steady_tempo(grid, SLACK_S, music->hint_bpm) &&
         judge(music, trial);
}

static bool try_off_beats(const Music* music, const BeatGrid* other, Trial* trial) {
  trial->grid.bpm = other->bpm;
  for (int i = 0; i <= other->count; i++) {
    const double time_s = grid_time_s(other, i - 0.5);
    const float weight = chance_near(music->chances, BEAT_CHANCE, time_s);
    if (!grid_add(&trial->grid, (GridBeat){time_s, 0, weight})) return false;
  }
  return !trim(music, grid_period_s(other), &trial->grid) || judge(music, trial);
}

static const Trial* best_of(const Trial* trials, int count) {
  const Trial* best = trials;
  for (const Trial* trial = trials; trial < trials + count; trial++) {
    if (trial->grid.count && (!best->grid.count || trial->nats > best->nats)) best = trial;
  }
  return best;
}

bool music_beats(const Frames* chances, Span span, double hint_bpm, BeatGrid* grid,
                 Certainty* certainty) {
  double periods_s[MOST_TEMPI + 1];
  int count = likely_periods(chances, periods_s);
  if (hint_bpm > 0) periods_s[count++] = clamp(60 / hint_bpm, 0.2, 1.5);
  const Music music = {chances, span, hint_bpm};
  Trial trials[MOST_TEMPI + 2] = {0};
  bool tried = true;
  for (int i = 0; tried && i < count; i++) tried = try_period(&music, periods_s[i], &trials[i]);
  const BeatGrid* leader = &best_of(trials, count)->grid;
  if (tried && leader->count) tried = try_off_beats(&music, leader, &trials[count++]);
  const Trial* best = best_of(trials, count);
  *certainty = tried ? certainty_of(&best->grid, chances, span.from_s) : BEAT_NONE;
  tried = tried && grid_copy(&best->grid, grid);
  for (int i = 0; i < count; i++) grid_free(&trials[i].grid);
  return tried;
}
