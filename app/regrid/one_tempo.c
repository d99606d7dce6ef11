#include "app/regrid/one_tempo.h"

#include "app/analysis/beat_tracker.h"
#include "app/analysis/steady_tempo.h"
#include "base/numbers.h"

enum { PHASES = 48, MOST_TRIALS = 4000 };
static const double SEARCHED_SHARE = 0.12;  // of the old period, each way
static const double SLACK_S = 0.04;         // by which a beat may miss the tempo

// Lays all the beats of a tempo over each other. Returns the chance at the likeliest phase.
static double fold(const Frames* chances, double period_s, double* first_s) {
  double sums[PHASES] = {0};
  const double phases_a_frame = PHASES / (period_s * FRAMES_A_SECOND);
  for (int frame = 0; frame < chances->count; frame++) {
    sums[(long)(frame * phases_a_frame) % PHASES] += frames_row(chances, frame)[BEAT_CHANCE];
  }
  double best = -1;
  for (int i = 0; i < PHASES; i++) {
    const double sum = sums[modulo(i - 1, PHASES)] + sums[i] + sums[(i + 1) % PHASES];
    if (sum > best) best = sum, *first_s = (i + 0.5) * period_s / PHASES;
  }
  return best;
}

static bool find_tempo(const Frames* chances, const BeatGrid* old, BeatGrid* grid) {
  const double old_s = grid_period_s(old);
  const int trials = (int)fmin(SEARCHED_SHARE * old->count * PHASES / 2, MOST_TRIALS);
  double best = -1;
  double period_s = old_s;
  double start_s = 0;
  for (int i = -trials; i <= trials; i++) {
    const double trial_s = old_s * (1 + SEARCHED_SHARE * i / trials);
    double first_s = 0;
    const double chance = fold(chances, trial_s, &first_s);
    if (chance > best) best = chance, period_s = trial_s, start_s = first_s;
  }
  *grid = (BeatGrid){.bpm = 60 / period_s, .is_compound = old->is_compound};
  for (int i = -1; i < 2 || (start_s + i * period_s) * FRAMES_A_SECOND < chances->count; i++) {
    const double time_s = start_s + i * period_s;
    if (!grid_add(grid, (GridBeat){time_s, 0, chance_near(chances, BEAT_CHANCE, time_s)})) {
      return false;
    }
  }
  return true;
}

// By the peaks near its beats, the tempo is found more finely, and may turn out a round one.
static bool refine(const Frames* chances, BeatGrid* grid) {
  BeatGrid fine = {0};
  const bool made =
      grid_copy(grid, &fine) && settle_beats(chances, &fine) && fit_steady_tempo(&fine, SLACK_S, 0);
  const BeatGrid rough = *grid;
  if (made && fine.bpm > 0) *grid = fine, fine = rough;
  grid_free(&fine);
  return made;
}

static void keep_bars(const BeatGrid* old, BeatGrid* grid) {
  const int meter = min_int(grid_meter(old), MOST_BEATS_A_BAR);
  double votes[MOST_BEATS_A_BAR] = {0};
  int first = 0;
  for (const GridBeat* beat = old->beats; beat < old->beats + old->count; beat++) {
    const double position = grid_position(grid, beat->time_s);
    const int place = modulo(lround(position), meter);
    if (!beat->place) votes[place] += 1 - 2 * fabs(wrap(position, 1));
    if (votes[place] > votes[first]) first = place;
  }
  grid_count_bars(grid, first, meter);
}

bool one_tempo_fit_by(const Frames* chances, const Timing* old, Timing* timing) {
  BeatGrid grid = {0};
  bool made = find_tempo(chances, &old->grid, &grid) && refine(chances, &grid);
  if (made) keep_bars(&old->grid, &grid);
  made = made &&
         timing_of_music(&grid,
                         grid_time_s(&grid, round(grid_position(&grid, old->grid.beats[0].time_s))),
                         timing);
  grid_free(&grid);
  return made;
}

bool one_tempo_fit(const SongGrid* song, Timing* timing, Error* error) {
  Frames chances = {0};
  const bool made =
      song_grid_chances(song, &chances) && one_tempo_fit_by(&chances, &song->timing, timing);
  frames_free(&chances);
  return made || fail_for_memory(error);
}
