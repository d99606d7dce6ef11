#include "app/analysis/beat_grid.h"

#include <stdlib.h>

#include "base/median.h"
#include "base/numbers.h"
#include "form/form.h"

enum { MOST_SAMPLED = 1000 };

bool grid_add(BeatGrid* grid, GridBeat beat) {
  if (grid->count == grid->room) {
    const int room = 2 * grid->room + 64;
    GridBeat* beats = realloc(grid->beats, (size_t)room * sizeof *beats);
    if (!beats) return false;
    grid->beats = beats;
    grid->room = room;
  }
  grid->beats[grid->count++] = beat;
  return true;
}

bool grid_recount(const BeatGrid* grid, double first, double step, BeatGrid* recounted) {
  recounted->bpm = grid->bpm / step;
  recounted->is_compound = grid->is_compound;
  for (int i = 0; first + i * step < grid->count; i++) {
    if (!grid_add(recounted, (GridBeat){grid_time_s(grid, first + i * step), 0, 1})) return false;
  }
  return true;
}

bool grid_copy(const BeatGrid* grid, BeatGrid* copy) {
  copy->bpm = grid->bpm;
  copy->is_compound = grid->is_compound;
  for (int i = 0; i < grid->count; i++) {
    if (!grid_add(copy, grid->beats[i])) return false;
  }
  return true;
}

void grid_count_bars(BeatGrid* grid, int downbeat, int meter) {
  for (int i = 0; i < grid->count; i++) grid->beats[i].place = modulo(i - downbeat, meter);
}

void grid_free(BeatGrid* grid) {
  free(grid->beats);
  *grid = (BeatGrid){0};
}

void grid_trim(BeatGrid* grid, double from_s, double to_s) {
  int kept = 0;
  for (int i = 0; i < grid->count; i++) {
    const GridBeat beat = grid->beats[i];
    if (beat.time_s >= from_s && beat.time_s <= to_s) grid->beats[kept++] = beat;
  }
  grid->count = kept;
}

double grid_time_s(const BeatGrid* grid, double beats) {
  const int before = (int)clamp(floor(beats), 0, grid->count - 2);
  const GridBeat* pair = &grid->beats[before];
  return pair[0].time_s + (beats - before) * (pair[1].time_s - pair[0].time_s);
}

double grid_position(const BeatGrid* grid, double time_s) {
  int before = 0;
  for (int last = grid->count - 2; before < last;) {
    const int middle = (before + last + 1) / 2;
    if (grid->beats[middle].time_s <= time_s) {
      before = middle;
    } else {
      last = middle - 1;
    }
  }
  const GridBeat* pair = &grid->beats[before];
  return before + (time_s - pair[0].time_s) / (pair[1].time_s - pair[0].time_s);
}

double grid_period_s(const BeatGrid* grid) {
  double periods[MOST_SAMPLED];
  const int count = min_int(grid->count - 1, MOST_SAMPLED);
  for (int i = 0; i < count; i++) {
    const GridBeat* pair = &grid->beats[(long)i * (grid->count - 1) / count];
    periods[i] = pair[1].time_s - pair[0].time_s;
  }
  return median_of(periods, count);
}

double grid_bpm(const BeatGrid* grid) {
  return grid->bpm > 0 ? grid->bpm : 60 / grid_period_s(grid);
}

int grid_meter(const BeatGrid* grid) {
  int bars[LONGEST_BAR + 1] = {0};
  int meter = USUAL_METER;
  for (int i = 1; i < grid->count; i++) {
    const int length = min_int(grid->beats[i - 1].place + 1, LONGEST_BAR);
    if (!grid->beats[i].place && ++bars[length] > bars[meter]) meter = length;
  }
  return meter;
}

int grid_bar_length(const BeatGrid* grid, int downbeat, int meter) {
  int next = downbeat + 1;
  while (next < grid->count && grid->beats[next].place) next++;
  return next < grid->count ? next - downbeat : max_int(next - downbeat, meter);
}
