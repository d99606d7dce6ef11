#include "app/analysis/click_beats.h"

#include <stdlib.h>

#include "app/analysis/bar_finder.h"
#include "app/analysis/steady_tempo.h"
#include "base/median.h"
#include "base/numbers.h"

// Until the bars are found, the `place` of each tick or beat here is its kind of click.

enum { NEIGHBOURS = 4, MOST_TICKS_A_BEAT = 4, LONGEST_SPACING = 32, FEWEST_BEATS = 4 };
static const double SLACK_TICKS = 0.2;
static const double LEAST_EVEN_SHARE = 0.85;  // of the clicks
static const double SLACK_S = 0.003;          // by which a click may miss a steady tempo
static const double USUAL_BPM = 110, SLOWEST_BPM = 45;
// Ticks that are faster than this are parts of a beat, and so are any pairs that are over the next.
static const double FASTEST_BPM = 220, FASTEST_IN_TWO_BPM = 130;
static const double HINT_SHARE = 0.04;
static const double EVEN_SHARE = 0.85;  // two kinds are as common as each other
static const float ACCENT_NATS = 40;    // enough for one bar in another meter

static double usual_gap_s(const Clicks* clicks, int click) {
  double gaps[2 * NEIGHBOURS + 1];
  const int count = min_int(COUNT_OF(gaps), clicks->count - 1);
  const HeardClick* first =
      &clicks->at[clamp_int(click - 1 - NEIGHBOURS, 0, clicks->count - 1 - count)];
  for (int i = 0; i < count; i++) gaps[i] = first[i + 1].time_s - first[i].time_s;
  return median_of(gaps, count);
}

// Leaves out the clicks that fall between ticks, and fills in the ticks that have none.
static bool even_ticks(const Clicks* clicks, BeatGrid* ticks) {
  const HeardClick* last = clicks->at;
  int even = 1;
  bool made = grid_add(ticks, (GridBeat){last->time_s, last->kind, 1});
  for (int i = 1; made && i < clicks->count; i++) {
    const HeardClick* click = &clicks->at[i];
    const double tick_s = usual_gap_s(clicks, i);
    const double gap = (click->time_s - last->time_s) / tick_s;
    const int count = (int)lround(gap);
    const bool fits = count > 0 && fabs(gap - count) < SLACK_TICKS;
    const bool is_followed =
        i + 1 < clicks->count && click[1].time_s - click->time_s < (1 - SLACK_TICKS) * tick_s;
    if (!count || (!fits && is_followed)) continue;
    for (int n = 1; made && n <= count; n++) {
      const double time_s = last->time_s + gap * tick_s * n / count;
      made = grid_add(
          ticks, n < count ? (GridBeat){time_s, NO_KIND, 0} : (GridBeat){time_s, click->kind, 1});
    }
    even += fits;
    last = click;
  }
  if (even < LEAST_EVEN_SHARE * clicks->count) grid_free(ticks);
  return made;
}

static int count_of_kind(const BeatGrid* grid, int kind) {
  int count = 0;
  for (int i = 0; i < grid->count; i++) count += grid->beats[i].place == kind;
  return count;
}

// The kind that is not stressed is the commonest; or of two that take turns, the one not first.
static int plain_kind(const BeatGrid* grid) {
  int plain = 0;
  double most = 0;
  for (int kind = 0; kind < CLICK_KINDS; kind++) {
    const double count = count_of_kind(grid, kind) * (kind == grid->beats->place ? EVEN_SHARE : 1);
    if (count > most) plain = kind, most = count;
  }
  return plain;
}

static bool is_stressed(const GridBeat* tick, int plain) {
  return tick->place != NO_KIND && tick->place != plain;
}

// The usual number of ticks from one stressed tick to the next, or 0 if there are none.
static int stress_spacing(const BeatGrid* grid, int plain) {
  int counts[LONGEST_SPACING + 1] = {0};
  int usual = 0;
  for (int i = 0, last = -1; i < grid->count; i++) {
    if (!is_stressed(&grid->beats[i], plain)) continue;
    const int spacing = i - last;
    if (last >= 0 && spacing <= LONGEST_SPACING && ++counts[spacing] > counts[usual]) {
      usual = spacing;
    }
    last = i;
  }
  return usual > 1 ? usual : 0;
}

static int ticks_a_beat(const BeatGrid* ticks, int spacing, double hint_bpm) {
  const double rate = 60 / grid_period_s(ticks);
  for (int n = 1; n <= MOST_TICKS_A_BEAT; n++) {
    if (spacing % n == 0 && fabs(hint_bpm * n / rate - 1) < HINT_SHARE) return n;
  }
  const bool stresses_beats =
      count_of_kind(ticks, CLICK_KINDS - 1) > 0 && rate > SLOWEST_BPM * spacing;
  if (stresses_beats && spacing && spacing <= MOST_TICKS_A_BEAT) return spacing;
  if (rate <= (spacing == 2 ? FASTEST_IN_TWO_BPM : FASTEST_BPM)) return 1;
  int best = 1;
  for (int n = 2; n <= MOST_TICKS_A_BEAT; n++) {
    const bool divides = spacing ? spacing % n == 0 : n != 3;
    if (divides && fabs(log(rate / n / USUAL_BPM)) < fabs(log(rate / best / USUAL_BPM))) best = n;
  }
  return best;
}

// A stressed tick is always on a beat.
static void keep_beats(BeatGrid* grid, double hint_bpm) {
  const int plain = plain_kind(grid);
  const int spacing = stress_spacing(grid, plain);
  const int ticks = ticks_a_beat(grid, spacing, hint_bpm);
  int kept = 0;
  for (int i = 0, on_beat = 0; i < grid->count; i++) {
    if (spacing && is_stressed(&grid->beats[i], plain)) on_beat = i;
    if ((i - on_beat) % ticks == 0) grid->beats[kept++] = grid->beats[i];
  }
  grid->count = kept;
}

static bool put_bars(ClickBeats* beats) {
  BeatGrid* grid = &beats->grid;
  const int plain = plain_kind(grid);
  beats->has_bars = stress_spacing(grid, plain) > 0;
  float* evidence = calloc((size_t)grid->count, sizeof *evidence);
  for (int i = 0; evidence && i < grid->count; i++) {
    const int kind = grid->beats[i].place;
    evidence[i] = kind == NO_KIND ? 0 : kind == plain ? -ACCENT_NATS : ACCENT_NATS;
  }
  const bool found = evidence && find_bars(grid, evidence, &(double){0});
  free(evidence);
  return found;
}

// Unlike a band, a click must keep to one tempo on every beat.
static bool take_steady_tempo(BeatGrid* grid, double hint_bpm) {
  BeatGrid steady = {0};
  const bool made = grid_copy(grid, &steady) && fit_steady_tempo(&steady, SLACK_S, hint_bpm);
  bool fits = made && steady.count == grid->count;
  for (int i = 0; fits && i < grid->count; i++) {
    fits = fabs(steady.beats[i].time_s - grid->beats[i].time_s) < 2 * SLACK_S;
  }
  for (int i = 0; fits && i < grid->count; i++) grid->beats[i].time_s = steady.beats[i].time_s;
  grid->bpm = fits ? steady.bpm : 0;
  grid_free(&steady);
  return made;
}

bool click_beats(const Clicks* clicks, double hint_bpm, ClickBeats* beats) {
  BeatGrid* grid = &beats->grid;
  if (clicks->count && !even_ticks(clicks, grid)) return false;
  if (grid->count >= FEWEST_BEATS) keep_beats(grid, hint_bpm);
  if (grid->count >= FEWEST_BEATS) return put_bars(beats) && take_steady_tempo(grid, hint_bpm);
  grid_free(grid);
  return true;
}
