// The song's bars. A position is a count of beats from the first downbeat, negative before it,
// and only the chart says which bar that is in.
#pragma once

#include "track/grid.h"

typedef struct {
  int beats_per_bar;
} Chart;

typedef struct {
  int64_t number;  ///< from 0
  int64_t first;   ///< the position of its downbeat
  int beats;
} ChartBar;

static inline ChartBar chart_bar(Chart chart, int64_t number) {
  return (ChartBar){number, number * chart.beats_per_bar, chart.beats_per_bar};
}

static inline ChartBar chart_bar_at(Chart chart, double position) {
  return chart_bar(chart, floor_div((int64_t)floor(position), chart.beats_per_bar));
}

/// Which beat of its bar a beat is, from 0.
static inline int chart_beat_in_bar(Chart chart, int64_t beat) {
  return (int)(beat - chart_bar_at(chart, (double)beat).first);
}

/// How much of its bar lies before a position, from 0 to 1.
static inline double chart_bar_phase(Chart chart, double position) {
  const ChartBar bar = chart_bar_at(chart, position);
  return (position - (double)bar.first) / bar.beats;
}

/// The nearest position to `near` that lies `in_bar` beats after a downbeat. Of two as near it is
/// the later, since a short bar is more usual than a long one. It stays on its side of the song's
/// first downbeat, so that the song neither begins again nor misses its beginning.
static inline double chart_nearest(Chart chart, double near, double in_bar) {
  const int beats = chart.beats_per_bar;
  const double position = near - wrap(near - in_bar + 0.25, beats) + 0.25;
  if (near > 0.5 && position < -0.5) return position + beats;
  return near < -0.5 && position > 0.5 ? position - beats : position;
}
