#include "app/regrid/tapping.h"

#include "app/analysis/beat_tracker.h"
#include "app/analysis/line_fit.h"
#include "app/analysis/steady_tempo.h"
#include "app/content/envelope.h"
#include "base/median.h"
#include "base/numbers.h"

enum { EVENED_TAPS = 3 };
static const double SHORTEST_PERIOD_S = 0.2, LONGEST_PERIOD_S = 1.5;
static const double TAP_SPREAD_BEATS = 0.13;  // by which a finger usually misses
static const float TAP_CHANCE = 0.1F;         // of a beat at a tap, where the music shows none
static const double EVEN_CHANCE = 0.3;  // a beat that is this likely counts neither for nor against
// The music has misled the old grid once, so it must not draw the new one back to three beats in
// the time of four, and what speaks for the old one counts for less.
static const double TEMPO_RANGE = 1.2, OLD_TRUST = 0.5;
static const double SLACK_S = 0.03;  // by which a beat may miss a steady tempo

// A beat for each tap, and for each that was left out, with the shakiness evened out.
static bool grid_of_taps(Taps taps, BeatGrid* grid, Error* error) {
  double gaps_s[MOST_TAPS];
  for (int i = 1; i < taps.count; i++) gaps_s[i - 1] = taps.at_s[i] - taps.at_s[i - 1];
  const double period_s = median_of(gaps_s, taps.count - 1);
  if (!(period_s >= SHORTEST_PERIOD_S && period_s <= LONGEST_PERIOD_S)) {
    return fail(error, "tap at 40 to 300 beats a minute");
  }
  BeatGrid rough = {0};
  bool made = grid_add(&rough, (GridBeat){taps.at_s[0], 0, 1});
  for (int i = 1; made && i < taps.count; i++) {
    const double last_s = rough.beats[rough.count - 1].time_s;
    const double beats = round((taps.at_s[i] - last_s) / period_s);
    for (int beat = 1; made && beat <= beats; beat++) {
      made = grid_add(&rough, (GridBeat){last_s + (taps.at_s[i] - last_s) * beat / beats, 0, 1});
    }
  }
  for (int beat = 0; made && beat < rough.count; beat++) {
    LineFit fit = {0};
    const int last = min_int(beat + EVENED_TAPS, rough.count - 1);
    for (int i = max_int(beat - EVENED_TAPS, 0); i <= last; i++) {
      line_fit_add(&fit, i - beat, rough.beats[i].time_s, 1);
    }
    made = grid_add(grid, (GridBeat){line_fit_at(&fit, 0), 0, 1});
  }
  grid_free(&rough);
  return made || fail_for_memory(error);
}

static Span span_of(const BeatGrid* tapped) {
  return (Span){grid_time_s(tapped, -0.5), grid_time_s(tapped, tapped->count - 0.5)};
}

static void favour_taps(Frames* chances, const BeatGrid* tapped) {
  const Span span = span_of(tapped);
  for (int frame = 0; frame < chances->count; frame++) {
    const double time_s = (double)frame / FRAMES_A_SECOND;
    if (time_s < span.from_s || time_s > span.to_s) continue;
    const double off = wrap(grid_position(tapped, time_s), 1) / TAP_SPREAD_BEATS;
    float* chance = &frames_row(chances, frame)[BEAT_CHANCE];
    *chance = fminf(*chance + TAP_CHANCE, 1) * (float)exp(-off * off / 2);
  }
}

// How far the taps are from its beats, on average, in beats. It is large if the two drift apart.
static double distance_beats(const BeatGrid* grid, const BeatGrid* tapped, double shift_beats) {
  const double first = round(grid_position(grid, tapped->beats[0].time_s) - shift_beats);
  double sum = 0;
  for (int i = 0; i < tapped->count; i++) {
    sum += fabs(grid_position(grid, tapped->beats[i].time_s) - shift_beats - first - i);
  }
  return sum / tapped->count;
}

// One exact tempo for the whole song, if the music and the taps both keep to one; or else no beats.
static bool try_steady(const BeatGrid* tracked, const BeatGrid* tapped, BeatGrid* steady) {
  if (!grid_copy(tracked, steady) || !fit_steady_tempo(steady, SLACK_S, 0)) return false;
  const bool is_off_beat = distance_beats(steady, tapped, 0.5) < distance_beats(steady, tapped, 0);
  for (int i = 0; steady->bpm > 0 && is_off_beat && i < steady->count; i++) {
    steady->beats[i].time_s += 30 / steady->bpm;
  }
  if (steady->bpm == 0 || distance_beats(steady, tapped, 0) > 1.5 * TAP_SPREAD_BEATS) {
    grid_free(steady);
  }
  return true;
}

static double merit(const Frames* chances, const BeatGrid* grid, double a_s, double b_s) {
  double sum = 0;
  const int first = max_int((int)ceil(grid_position(grid, fmin(a_s, b_s))), 0);
  for (int i = first; i < grid->count && grid->beats[i].time_s < fmax(a_s, b_s); i++) {
    sum += chance_near(chances, BEAT_CHANCE, grid->beats[i].time_s) - EVEN_CHANCE;
  }
  return sum;
}

// Goes out from the taps for as long as the new beats fit the music better than the old. Returns
// the last of them to keep.
static int reach(const Frames* chances, const BeatGrid* old, const BeatGrid* tracked, int beat,
                 int step) {
  int best = beat;
  double gain = 0;
  double best_gain = 0;
  for (beat += step; beat >= 0 && beat < tracked->count; beat += step) {
    const double from_s = grid_time_s(tracked, beat - 0.45);
    const double to_s = grid_time_s(tracked, beat + 0.55);
    const double old_merit = merit(chances, old, from_s, to_s);
    gain += merit(chances, tracked, from_s, to_s) - fmin(old_merit, OLD_TRUST * old_merit);
    if (gain > best_gain + EVEN_CHANCE) best = beat, best_gain = gain;
  }
  return best;
}

static int nearest_beat(const BeatGrid* grid, double time_s) {
  return (int)clamp(round(grid_position(grid, time_s)), 0, grid->count - 1);
}

// The bar in which two grids meet is as long as that makes it.
static bool add_beats(BeatGrid* grid, const BeatGrid* from, Span span) {
  for (const GridBeat* beat = from->beats; beat < from->beats + from->count; beat++) {
    if (beat->time_s < span.from_s || beat->time_s >= span.to_s) continue;
    const int place =
        beat->place && grid->count ? grid->beats[grid->count - 1].place + 1 : beat->place;
    if (!grid_add(grid, (GridBeat){beat->time_s, place, 1})) return false;
  }
  return true;
}

static bool splice_taps(const Frames* chances, const BeatGrid* old, const BeatGrid* tracked,
                        const BeatGrid* tapped, BeatGrid* grid) {
  const int first = nearest_beat(tracked, tapped->beats[0].time_s);
  const int last = nearest_beat(tracked, tapped->beats[tapped->count - 1].time_s);
  const Span span = {grid_time_s(tracked, reach(chances, old, tracked, first, -1) - 0.6),
                     grid_time_s(tracked, reach(chances, old, tracked, last, 1) + 0.6)};
  return add_beats(grid, old, (Span){-INFINITY, span.from_s}) && add_beats(grid, tracked, span) &&
         add_beats(grid, old, (Span){span.to_s, INFINITY});
}

static bool mend(const Frames* chances, const Timing* old, const BeatGrid* tapped,
                 BeatGrid* tracked, Timing* timing, Error* error) {
  const int meter = grid_meter(&old->grid);
  BeatGrid grid = {0};
  bool made = settle_beats(chances, tracked) && try_steady(tracked, tapped, &grid);
  BeatGrid* found = grid.count ? &grid : tracked;
  if (made) grid_count_bars(found, nearest_beat(found, tapped->beats[0].time_s), meter);
  made = made && (grid.count || splice_taps(chances, &old->grid, tracked, tapped, &grid));
  grid.is_compound = old->grid.is_compound;
  made = made && timing_of_music(&grid, old->grid.beats[0].time_s, timing);
  grid_free(&grid);
  return made || fail_for_memory(error);
}

bool tapping_mend_by(Frames* chances, const Timing* old, Taps taps, Timing* timing, Error* error) {
  if (taps.count < FEWEST_TAPS || taps.count > MOST_TAPS) {
    return fail(error, "tap %d beats or more, from a one", FEWEST_TAPS);
  }
  for (int i = 0; i < taps.count; i++) {
    const double earliest_s = i ? taps.at_s[i - 1] : -SHORTEST_PERIOD_S;
    if (!(taps.at_s[i] >= earliest_s && taps.at_s[i] * FRAMES_A_SECOND <= chances->count)) {
      return fail(error, "the taps must be in order, and within the song");
    }
  }
  BeatGrid tapped = {0};
  BeatGrid tracked = {0};
  bool made = grid_of_taps(taps, &tapped, error);
  if (made) favour_taps(chances, &tapped);
  made = made &&
         (track_beats(chances, fmin(grid_period_s(&tapped), LONGEST_PERIOD_S), TEMPO_RANGE,
                      &tracked) ||
          fail_for_memory(error)) &&
         (tracked.count > 1 || fail(error, "the song is too short to tap along with")) &&
         mend(chances, old, &tapped, &tracked, timing, error);
  grid_free(&tapped);
  grid_free(&tracked);
  return made;
}

bool tapping_mend(const SongGrid* song, Taps taps, Timing* timing, Error* error) {
  Frames chances = {0};
  const bool made = (song_grid_chances(song, &chances) || fail_for_memory(error)) &&
                    tapping_mend_by(&chances, &song->timing, taps, timing, error);
  frames_free(&chances);
  return made;
}
