#include "app/edit/timing.h"

#include "base/numbers.h"
#include "clip/tempo_map.h"
#include "setlist/values.h"

static const double EARLY_S = 0.07;  // a soft attack may begin this long before its beat
// A file may be trimmed this far into its first beat; and by the second, `start = 0` is near
// enough.
static const double MOST_TRIMMED_S = 0.04, NEGLIGIBLE_S = 0.012;
static const double MAP_ROUNDING_S = 0.0005;

// Before and after the grid, its tempo and meter go on.
static GridBeat beat_at(const BeatGrid* grid, int index, int meter) {
  const int nearest = clamp_int(index, 0, grid->count - 1);
  GridBeat beat = grid->beats[nearest];
  beat.time_s = grid_time_s(grid, index);
  if (index != nearest) beat.place = modulo(beat.place + index - nearest, meter);
  return beat;
}

// A bar that began before the file did cannot be bar 1, and what is left of it is a pickup.
static bool begin_at(const BeatGrid* grid, int bar_one, int first, Timing* timing) {
  const int meter = grid_meter(grid);
  while (beat_at(grid, bar_one, meter).place || grid_time_s(grid, bar_one) < -MOST_TRIMMED_S) {
    bar_one++;
  }
  first = min_int(first, bar_one);
  while (grid_time_s(grid, first + 0.5) < 0) first++;
  *timing = (Timing){{.bpm = grid->bpm, .is_compound = grid->is_compound}, bar_one - first};
  for (int i = first; i < max_int(grid->count, bar_one + 2); i++) {
    if (!grid_add(&timing->grid, beat_at(grid, i, meter))) return false;
  }
  return true;
}

static int beat_that_holds(const BeatGrid* grid, double time_s) {
  return (int)floor(grid_position(grid, time_s + EARLY_S));
}

bool timing_of_music(const BeatGrid* grid, double begins_s, Timing* timing) {
  const int meter = grid_meter(grid);
  const int first = beat_that_holds(grid, begins_s);
  const int place = beat_at(grid, first, meter).place;
  return begin_at(grid, 2 * place < meter ? first - place : first, first, timing);
}

bool timing_of_whole_file(const BeatGrid* grid, Timing* timing) {
  const int meter = grid_meter(grid);
  const int known = min_int(2 * meter, grid->count - 1);
  const double period_s = (grid->beats[known].time_s - grid->beats[0].time_s) / known;
  BeatGrid whole = {.bpm = grid->bpm, .is_compound = grid->is_compound};
  bool made = true;
  for (int i = -(int)(grid->beats[0].time_s / period_s) - 1; made && i < grid->count; i++) {
    GridBeat beat = beat_at(grid, i, meter);
    if (i < 0) beat.time_s = grid->beats[0].time_s + i * period_s;
    made = grid_add(&whole, beat);
  }
  made = made && begin_at(&whole, 0, whole.count, timing);
  grid_free(&whole);
  return made;
}

// Is 0 if it has none. A map may have had to move the first beat into its file.
static double one_tempo_of(const BeatGrid* grid) {
  const int last = grid->count - 1;
  if (last < 2) return 0;
  const double period_s = (grid->beats[last].time_s - grid->beats[1].time_s) / (last - 1);
  for (int i = 2; i < last; i++) {
    const double even_s = grid->beats[1].time_s + (i - 1) * period_s;
    if (fabs(grid->beats[i].time_s - even_s) > MAP_ROUNDING_S) return 0;
  }
  return round(1000 * 60 / period_s) / 1000;
}

bool timing_of_clip(const Clip* clip, double length_s, Timing* timing) {
  const Chart chart = chart_make(&clip->form, &(Style){.beats_per_bar = USUAL_METER});
  TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  if (!clip->recording) map = tempo_map_as_written(map);
  const bool is_steady = !map.mapped || clip->tempi.count <= 1;
  *timing = (Timing){{.bpm = is_steady ? map.bpm : 0, .is_compound = chart.beat.dotted},
                     (int)ceil(map.pickup_beats)};
  const int first_meter = max_int(chart_bar_of(&chart, 0).ticks / TICKS_A_BEAT, 1);
  for (int beat = -timing->pickup; beat < 0; beat++) {
    const GridBeat early = {tempo_map_seconds(&map, beat), modulo(beat, first_meter), 1};
    if (!grid_add(&timing->grid, early)) return false;
  }
  for (int64_t tick = 0;;) {
    const ChartBar bar = chart_bar_of(&chart, tick);
    const GridBeat beat = {tempo_map_seconds(&map, beats_of(tick)),
                           (int)(tick - bar.first) / TICKS_A_BEAT, 1};
    if (beat.time_s >= length_s && timing->grid.count > timing->pickup + 1) break;
    if (!grid_add(&timing->grid, beat)) return false;
    tick += min_int(TICKS_A_BEAT, (int)(bar.first + bar.ticks - tick));
  }
  if (clip->has_lead_in && !is_steady) timing->grid.bpm = one_tempo_of(&timing->grid);
  return true;
}

// The new beat, in the old ones.
static double step_of(const BeatGrid* old, GridEdit edit) {
  const int meter = grid_meter(old);
  if (!edit.meter || edit.meter == meter || edit.is_compound == old->is_compound) {
    return exp2(-edit.doublings);
  }
  const double bpm = grid_bpm(old);
  const double step = edit.is_compound ? (meter % 3 == 0 && bpm > QUICK_THREE_BPM ? 3 : 1)
                                       : (edit.meter % 3 == 0 && bpm < SLOW_TWO_BPM ? 1 / 3.0 : 1);
  return step * exp2(-edit.doublings);
}

// Odd bars move along with bar 1, but mean nothing at another tempo or meter. What comes to lie
// before bar 1 is a pickup, unless it is a bar or more, which the user means to leave out.
bool timing_edit(const Timing* old, GridEdit edit, Timing* timing) {
  const double step = step_of(&old->grid, edit);
  const double origin = old->pickup + edit.move_beats;
  const int meter = edit.meter ? edit.meter : grid_meter(&old->grid);
  const bool keeps_bars = !edit.doublings && !edit.meter;
  BeatGrid moved = {.bpm = old->grid.bpm / step,
                    .is_compound = edit.meter ? edit.is_compound : old->grid.is_compound};
  bool made = true;
  for (int i = 0; made && (i <= 2 * meter || origin + i * step < old->grid.count); i++) {
    const int place = keeps_bars ? beat_at(&old->grid, old->pickup + i, meter).place : i % meter;
    made = grid_add(&moved, (GridBeat){grid_time_s(&old->grid, origin + i * step), place, 1});
  }
  if (made && moved.count) {
    const int first = beat_that_holds(&moved, old->grid.beats[0].time_s);
    made = begin_at(&moved, 0, first > -meter ? first : 0, timing);
  }
  grid_free(&moved);
  return made;
}

bool timing_read_meter(const char* text, GridEdit* edit, Error* error) {
  int count = 0;
  int unit = 4;
  const bool is_read =
      take_whole(&text, &count) && (!take_word(&text, "/") || take_whole(&text, &unit)) && !*text;
  edit->is_compound = unit == 8 && count > 3 && count % 3 == 0;
  edit->meter = edit->is_compound ? count / 3 : count;
  return (is_read && (unit == 4 || edit->is_compound) && count >= 1 && count <= MOST_BEATS_A_BAR) ||
         fail(error, "the meter must be a whole number from 1 to %d, or 6/8, 9/8 or 12/8",
              MOST_BEATS_A_BAR);
}

Signature signature_of_beats(int beats, bool is_compound) {
  return is_compound ? (Signature){3 * beats, 8} : (Signature){beats, 4};
}

Signature timing_signature(const Timing* timing) {
  return signature_of_beats(grid_meter(&timing->grid), timing->grid.is_compound);
}

int timing_bars_before(const Timing* timing, double time_s) {
  int bars = 0;
  for (int i = timing->pickup; i < timing->grid.count; i++) {
    bars += !timing->grid.beats[i].place && timing->grid.beats[i].time_s < time_s;
  }
  return bars;
}

double timing_bar_s(const Timing* timing, int64_t bar) {
  for (int i = timing->pickup; i < timing->grid.count; i++) {
    if (!timing->grid.beats[i].place && !bar--) return timing->grid.beats[i].time_s;
  }
  return INFINITY;
}

bool timing_is_plain(const Timing* timing) {
  const BeatGrid* grid = &timing->grid;
  const int meter = grid_meter(grid);
  for (int i = timing->pickup; i < grid->count; i++) {
    if (grid->beats[i].place != (i - timing->pickup) % meter) return false;
  }
  return grid->bpm > 0 && timing_start_s(timing) > -NEGLIGIBLE_S;
}
