#include "app/analysis/music_beats.h"

#include "app/analysis/bar_finder.h"
#include "app/analysis/beat_tracker.h"
#include "app/analysis/likely_tempi.h"
#include "app/analysis/steady_tempo.h"
#include "base/numbers.h"

enum { FEWEST_BEATS = 4 };

// Each way from a tempo that is tried, and from one that is stated.
static const double TEMPO_RANGE = 1.4, STATED_RANGE = 1.12;
static const double SLACK_S = 0.03;        // by which a beat may miss a steady tempo
static const float LEAST_COMPOUND = 0.3F;  // the network has heard little of it, and is slow to say

// A first sound that is this near to a beat is on it, and this near to one is likely a downbeat.
static const double ON_BEAT_S = 0.06, FIRST_BEAT_S = 0.036;
static const float FIRST_BEAT_NATS = 11;

// The log odds of a grid against the others.
static const double EVEN_CHANCE = 0.3;  // a beat that is this likely counts neither for nor against
static const double BEAT_NATS = 6.5;    // for each unit of chance a second above that
static const double BAR_WEIGHT = 3;     // for each nat a second by which its bars fit
static const double USUAL_BPM = 115, USUAL_COMPOUND_BPM = 70;
static const double OCTAVE_NATS = 2.5;  // against a tempo of half or twice that
static const double ON_BEAT_NATS = 2;   // for a first sound that is on a beat
static const double HINT_NATS = 8;      // for a tempo that the file states
static const double HINT_SHARE = 0.04;  // by which that may be out
static const double SURE_NATS = 2.5;    // the lead that leaves no doubt

// The other ways to count a grid: the first beat and the step, in its beats; and the edit that
// gives that.
static const struct {
  double first, step;
  GridEdit edit;
} RECOUNTS[] = {{-0.5, 1, {.move_beats = 0.5}},
                {0, 0.5, {.doublings = 1}},
                {0, 2, {.doublings = -1}},
                {1, 2, {.doublings = -1}}};
enum { OFF_BEATS };  // the first of those

typedef struct {
  const Frames* chances;
  Span span;
  double hint_bpm;
  bool is_compound;
} Music;

// With no beats, it is worse than any other.
typedef struct {
  BeatGrid grid;
  double nats;
} Trial;

static bool is_stated(const Music* music, double bpm) {
  return fabs(music->hint_bpm / bpm - 1) < HINT_SHARE;
}

// In 6/8, people also state the eighths, and programs the quarter notes.
static bool has_stated_tempo(const Music* music, const BeatGrid* grid) {
  const double bpm = grid_bpm(grid);
  return is_stated(music, bpm) ||
         (grid->is_compound && (is_stated(music, 3 * bpm) || is_stated(music, 1.5 * bpm)));
}

static double tempo_nats(const Music* music, const BeatGrid* grid) {
  const double octaves =
      log2(grid_bpm(grid) / (grid->is_compound ? USUAL_COMPOUND_BPM : USUAL_BPM));
  return has_stated_tempo(music, grid) ? HINT_NATS : -OCTAVE_NATS * octaves * octaves;
}

static double off_the_beat_s(const BeatGrid* grid, double time_s) {
  return fabs(grid_time_s(grid, round(grid_position(grid, time_s))) - time_s);
}

// Finds its bars, and how well it all fits.
static bool judge(const Music* music, Trial* trial) {
  BeatGrid* grid = &trial->grid;
  const Span span = music->span;
  const double first_off_s = off_the_beat_s(grid, span.from_s);
  const float first_nats = first_off_s < FIRST_BEAT_S ? FIRST_BEAT_NATS : 0;
  double bar_nats = 0;
  if (!find_bars_in_music(grid, music->chances, first_nats, &bar_nats)) return false;
  double sum = BAR_WEIGHT * bar_nats;
  for (GridBeat* beat = grid->beats; beat < grid->beats + grid->count; beat++) {
    beat->weight = chance_near(music->chances, BEAT_CHANCE, beat->time_s);
    sum += BEAT_NATS * (beat->weight - EVEN_CHANCE);
  }
  trial->nats = sum / (span.to_s - span.from_s) + tempo_nats(music, grid) +
                (first_off_s < ON_BEAT_S ? ON_BEAT_NATS : 0);
  return true;
}

// Returns whether enough beats are left, and empties the grid if not.
static bool trim(const Music* music, double period_s, BeatGrid* grid) {
  grid_trim(grid, music->span.from_s - period_s / 4, music->span.to_s);
  if (grid->count < FEWEST_BEATS) grid_free(grid);
  return grid->count > 0;
}

static bool try_period(const Music* music, double period_s, double range, Trial* trial) {
  BeatGrid* grid = &trial->grid;
  grid->is_compound = music->is_compound;
  if (!track_beats(music->chances, period_s, range, grid)) return false;
  if (!trim(music, period_s, grid)) return true;
  return settle_beats(music->chances, grid) && fit_steady_tempo(grid, SLACK_S, music->hint_bpm) &&
         judge(music, trial);
}

static bool try_recount(const Music* music, const BeatGrid* other, double first, double step,
                        Trial* trial) {
  return grid_recount(other, first, step, &trial->grid) &&
         (!trim(music, step * grid_period_s(other), &trial->grid) || judge(music, trial));
}

// Frees the worse. Returns whether the trial was the better.
static bool keep_better(Trial* best, Trial* trial) {
  const bool is_better = trial->grid.count && (!best->grid.count || trial->nats > best->nats);
  if (is_better) {
    const Trial worse = *best;
    *best = *trial;
    *trial = worse;
  }
  grid_free(&trial->grid);
  return is_better;
}

static bool try_tempi(const Music* music, Trial* best) {
  double periods_s[MOST_PERIODS_TRIED + 1];
  const int heard = likely_periods(music->chances, periods_s);
  int count = heard;
  if (music->hint_bpm > 0) periods_s[count++] = clamp(60 / music->hint_bpm, 0.2, 1.5);
  bool tried = true;
  for (int i = 0; tried && i < count; i++) {
    Trial trial = {0};
    tried = try_period(music, periods_s[i], i < heard ? TEMPO_RANGE : STATED_RANGE, &trial);
    keep_better(best, &trial);
  }
  return tried;
}

// Twice the beats of 6/8 are no beats of any meter.
static bool may_recount(const BeatGrid* grid, double step) {
  const double bpm = grid_bpm(grid) / step;
  return bpm >= SLOWEST_BPM_FOUND && bpm <= FASTEST_BPM_FOUND && !(grid->is_compound && step < 1);
}

// The sound cannot say that a stated tempo is wrong, if that only groups the same notes otherwise:
// so many of its beats, in the time of so many of the grid's.
static bool take_stated_tempo(const Music* music, Trial* best) {
  static const struct {
    int stated, found;
  } RATIOS[] = {{2, 1}, {1, 2}, {3, 1}, {1, 3}, {3, 2}, {2, 3}, {4, 3}, {3, 4}};
  if (has_stated_tempo(music, &best->grid)) return true;
  Trial stated = {0};
  bool tried = true;
  for (int i = 0; i < COUNT_OF(RATIOS); i++) {
    const double step = (double)RATIOS[i].found / RATIOS[i].stated;
    const double share = fabs(music->hint_bpm * step / grid_bpm(&best->grid) - 1);
    if (share > HINT_SHARE / min_int(RATIOS[i].stated, RATIOS[i].found)) continue;
    for (int first = 0; tried && first < RATIOS[i].found; first++) {
      Trial trial = {0};
      tried = try_recount(music, &best->grid, (double)first / RATIOS[i].stated, step, &trial);
      keep_better(&stated, &trial);
    }
  }
  if (stated.grid.count) grid_free(&best->grid);
  keep_better(best, &stated);
  return tried;
}

// Fills in the likeliest other way to count a grid, and which of them that is. A stated tempo
// stays.
static bool find_rival(const Music* music, const BeatGrid* grid, Trial* rival, int* recount) {
  const bool knows_tempo = has_stated_tempo(music, grid);
  bool tried = true;
  for (int i = 0; tried && i < COUNT_OF(RECOUNTS); i++) {
    Trial trial = {0};
    if (i != OFF_BEATS && (knows_tempo || !may_recount(grid, RECOUNTS[i].step))) continue;
    tried = try_recount(music, grid, RECOUNTS[i].first, RECOUNTS[i].step, &trial);
    if (keep_better(rival, &trial)) *recount = i;
  }
  return tried;
}

// Music seldom does, and a grid that is half a beat out can be as clear as the right one.
static bool begins_off_the_beat(const Music* music, const BeatGrid* grid) {
  const double near_beats = 0.1;  // so a swung eighth is not an off-beat
  return fabs(wrap(grid_position(grid, music->span.from_s) - 0.5, 1)) < near_beats;
}

// Takes a rival that does better. The one that is then left is a doubt, if it comes close.
static bool settle_count(const Music* music, Trial* best, Doubt* doubt) {
  Trial rival = {0};
  int recount = OFF_BEATS;
  bool tried = find_rival(music, &best->grid, &rival, &recount);
  if (tried && rival.nats > best->nats && keep_better(best, &rival)) {
    tried = find_rival(music, &best->grid, &rival, &recount);
  }
  const bool is_close = rival.grid.count && rival.nats > best->nats - SURE_NATS;
  if (is_close || begins_off_the_beat(music, &best->grid)) {
    doubt_add_other(doubt, RECOUNTS[is_close ? recount : OFF_BEATS].edit);
  }
  grid_free(&rival.grid);
  return tried;
}

bool music_beats(const Frames* chances, Span span, double hint_bpm, BeatGrid* grid, Doubt* doubt) {
  const Music music = {chances, span, hint_bpm, compound_chance(chances) > LEAST_COMPOUND};
  Trial best = {0};
  bool tried = try_tempi(&music, &best);
  if (!tried || !has_a_beat(&best.grid, chances)) {
    grid_free(&best.grid);
    return tried;
  }
  tried = take_stated_tempo(&music, &best) && settle_count(&music, &best, doubt);
  *grid = best.grid;
  doubt->is_unsure |= hint_bpm > 0 && !has_stated_tempo(&music, grid);
  doubt_bars(grid, chances, doubt);
  doubt_beats(grid, chances, doubt);
  return tried;
}
