// The song's bars. A position is a count of beats or ticks from the first downbeat, negative before
// it. It only ever runs on: the chart says which bar it is in, and which bar of the form is played
// there. Real-time safe.
#pragma once

#include <stddef.h>

#include "form/form.h"

#define TICKS_A_BEAT 24

/// A stretch of the song that goes straight through the form, and then round a loop if it has one.
typedef struct {
  int64_t tick, bar;           ///< where it begins in the song,
  int64_t form_bar;            ///< and in the form
  int64_t loop_from, loop_to;  ///< bars of the form; equal if there is no loop
  bool is_drummers;            ///< the song went there because the drummer had, with no pedal
} Segment;

typedef struct {
  const Form* form;   ///< may be NULL
  int beats_per_bar;  ///< if the form has no meters
  Beat beat;
  int64_t length;  ///< the bars that the form's clip lasts, or 0 if there is no end
  bool loop, repeat;
  Segment before, after;  ///< the second may yet lie ahead
} Chart;

typedef struct {
  int64_t number;  ///< from 0
  int64_t first;   ///< the tick of its downbeat
  int ticks;
  int64_t form_bar, form_first;  ///< the same two in the form
} ChartBar;

/// Straight through a form with no end, from the top of the song.
Chart chart_make(const Form* form, const Style* style);

/// Where a bar of the form begins, in ticks from its top; and which bar holds a tick.
int64_t chart_form_tick(const Chart* chart, int64_t form_bar);
int64_t chart_form_bar(const Chart* chart, int64_t form_tick);

ChartBar chart_bar_of(const Chart* chart, int64_t tick);

/// A form may be an arrangement of the clip's. This gives a bar its place in the clip itself.
ChartBar chart_as_written(const Chart* chart, ChartBar bar);

/// Where a bar of the form begins in the clip, in beats from that one's first full bar.
double chart_written_beats(const Chart* chart, int64_t form_bar);

/// How many beats the tracker should count round in a bar: from 2 to MOST_BEATS.
int chart_bar_beats(ChartBar bar);

static inline double beats_of(int64_t ticks) { return (double)ticks / TICKS_A_BEAT; }

static inline ChartBar chart_bar_at(const Chart* chart, double position) {
  return chart_bar_of(chart, (int64_t)floor(position * TICKS_A_BEAT));
}

/// The place in the clip that is played at a position in a bar.
static inline double chart_clip_beats(const Chart* chart, ChartBar bar, double position) {
  return position + beats_of(chart_as_written(chart, bar).form_first - bar.first);
}

/// The form's bar at which a section ends, or 0 if it does not. With no sections, -1 is all of it.
static inline int64_t chart_section_end(const Chart* chart, int section) {
  const bool is_last = section < 0 || section + 1 == chart->form->section_count;
  return is_last ? chart->length : chart->form->sections[section + 1].bar;
}

/// Ticks since the last downbeat.
static inline int chart_in_bar(const Chart* chart, int64_t tick) {
  return (int)(tick - chart_bar_of(chart, tick).first);
}

/// How much of its beat, and of its bar, lies before a position, from 0 to 1.
double chart_beat_phase(const Chart* chart, double position);
double chart_bar_phase(const Chart* chart, double position);

/// The first tick from `tick` on that is a downbeat, or a multiple of `step` after one.
int64_t chart_round_up(const Chart* chart, int64_t tick, int step);

/// The nearest position to `near` that lies `in_bar` beats after a downbeat. Of two as near it is
/// the later, since a short bar is more usual than a long one. It stays on its side of the song's
/// first downbeat, so that the song neither begins again nor misses its beginning.
double chart_nearest(const Chart* chart, double near, double in_bar);
