#include "app/analysis/steady_tempo.h"

#include <complex.h>

#include "app/analysis/line_fit.h"
#include "base/numbers.h"

static const double SEARCHED_SHARE = 0.025;      // of the usual period, each way
static const double LONGEST_STRAY_BEATS = 5;     // clear beats in a row that may be off it
static const double MOST_STRAY_SHARE = 0.15;     // and of all the beats
static const double MOST_MISHEARD_SHARE = 0.25;  // with those that have only been misheard
static const double FAR_BEATS = 0.2;             // from both its beats and its off-beats
static const double ROUNDING_SHARE = 0.4;  // of the slack, by which rounding may move either end

// Beat n is at start_s + n * period_s.
typedef struct {
  double start_s, period_s;
} Tempo;

static double weight_of(const GridBeat* beat) { return squaref(beat->weight); }

// The beats as arrows that turn once a period. Their sum is long if they keep to it.
static double complex resonance(const BeatGrid* grid, double period_s) {
  double complex sum = 0;
  for (const GridBeat* beat = grid->beats; beat < grid->beats + grid->count; beat++) {
    const float angle = (float)(2 * M_PI * wrap(beat->time_s / period_s, 1));
    sum += weight_of(beat) * cexpf(I * angle);
  }
  return sum;
}

// It looks at half beats, so that a passage that was tracked on the off-beats is of use too.
static Tempo rough_tempo(const BeatGrid* grid) {
  const double usual_s = grid_period_s(grid);
  const int trials = (int)(SEARCHED_SHARE * 8 * grid->count) + 4;
  double period_s = usual_s;
  double complex best = 0;
  for (int i = -trials; i <= trials; i++) {
    const double trial_s = usual_s * (1 + SEARCHED_SHARE * i / trials);
    const double complex sum = resonance(grid, trial_s / 2);
    if (cabs(sum) > cabs(best)) best = sum, period_s = trial_s;
  }
  const double turn = carg(best) / 2;
  const bool is_off_beat = cos(carg(resonance(grid, period_s)) - turn) < 0;
  return (Tempo){(turn / (2 * M_PI) + 0.5 * is_off_beat) * period_s, period_s};
}

static double nearest_half_beat(Tempo tempo, double time_s) {
  return round(2 * (time_s - tempo.start_s) / tempo.period_s) / 2;
}

static double stray_s(Tempo tempo, double time_s) {
  return fabs(wrap(time_s - tempo.start_s, tempo.period_s / 2));
}

static LineFit fit_near(const BeatGrid* grid, Tempo tempo, double within_s) {
  LineFit fit = {0};
  for (const GridBeat* beat = grid->beats; beat < grid->beats + grid->count; beat++) {
    if (stray_s(tempo, beat->time_s) > within_s) continue;
    line_fit_add(&fit, nearest_half_beat(tempo, beat->time_s), beat->time_s, weight_of(beat));
  }
  return fit;
}

static Tempo exact_tempo(const BeatGrid* grid, double slack_s, double hint_bpm) {
  Tempo tempo = rough_tempo(grid);
  LineFit fit = {0};
  for (int round = 0; round < 3; round++) {
    fit = fit_near(grid, tempo, round ? slack_s : tempo.period_s / 8);
    if (line_fit_slope(&fit) <= 0) return tempo;
    tempo = (Tempo){line_fit_at(&fit, 0), line_fit_slope(&fit)};
  }
  const double bpm = 60 / tempo.period_s;
  const struct {
    double bpm, likelihood;
  } rounded[] = {
      {hint_bpm, 1}, {round(bpm), 1}, {round(2 * bpm) / 2, 0.5}, {round(10 * bpm) / 10, 0.25}};
  for (int i = 0; i < COUNT_OF(rounded); i++) {
    const double period_s = 60 / fmax(rounded[i].bpm, 1);
    const double moved_s = fabs(period_s - tempo.period_s) * grid->count / 2;
    if (moved_s < rounded[i].likelihood * ROUNDING_SHARE * slack_s) {
      return (Tempo){line_fit_with_slope(&fit, period_s, 0), period_s};
    }
  }
  return tempo;
}

// Clear beats, one after another, that are off a tempo.
typedef struct {
  double kept;          // the weight of those before it that were not
  double sum;           // of its own,
  double weight, most;  // and that less half of those between them: now, and at its height
  bool is_far;
} Stray;

// A band wanders a little way off, or goes off for good at either end. Beats that go far off and
// then come back exactly have only been misheard.
static bool keeps_to(const BeatGrid* grid, Tempo tempo, double slack_s) {
  double all = 0;
  double strayed = 0;
  double misheard = 0;
  Stray stray = {0};
  for (const GridBeat* beat = grid->beats; beat < grid->beats + grid->count; beat++) {
    const double weight = weight_of(beat);
    const bool strays = stray_s(tempo, beat->time_s) > slack_s;
    all += weight;
    stray.sum += strays ? weight : 0;
    stray.weight += (strays ? 1 : -0.5) * weight;
    stray.most = fmax(stray.most, stray.weight);
    stray.is_far |= strays && stray_s(tempo, beat->time_s) > FAR_BEATS * tempo.period_s;
    if (stray.weight > 0) continue;
    const bool is_misheard = stray.is_far && stray.kept > LONGEST_STRAY_BEATS;
    if (!is_misheard && stray.most > LONGEST_STRAY_BEATS) return false;
    *(is_misheard ? &misheard : &strayed) += stray.sum;
    stray = (Stray){.kept = stray.kept + weight};
  }
  return stray.most <= LONGEST_STRAY_BEATS && strayed + stray.sum < MOST_STRAY_SHARE * all &&
         misheard + strayed + stray.sum < MOST_MISHEARD_SHARE * all;
}

bool fit_steady_tempo(BeatGrid* grid, double slack_s, double hint_bpm) {
  const Tempo tempo = exact_tempo(grid, slack_s, hint_bpm);
  if (!keeps_to(grid, tempo, slack_s)) return true;
  const long first = lround((grid->beats[0].time_s - tempo.start_s) / tempo.period_s);
  const long last = lround((grid->beats[grid->count - 1].time_s - tempo.start_s) / tempo.period_s);
  BeatGrid steady = {.bpm = 60 / tempo.period_s, .is_compound = grid->is_compound};
  bool whole = true;
  for (long beat = first, heard = 0; whole && beat <= last; beat++) {
    const double time_s = tempo.start_s + (double)beat * tempo.period_s;
    while (heard + 1 < grid->count && grid->beats[heard].time_s < time_s - slack_s) heard++;
    const bool was_heard = fabs(grid->beats[heard].time_s - time_s) <= slack_s;
    whole = grid_add(&steady, (GridBeat){time_s, 0, was_heard ? grid->beats[heard].weight : 0});
  }
  grid_free(grid);
  *grid = steady;
  return whole;
}
