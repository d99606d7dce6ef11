// The way through the form: the loop, a section that repeats, and jumps. Real-time safe.
//
// Each call is given the song's present bar. Nothing that it does changes that bar, or any before.
#pragma once

#include "form/chart.h"

typedef enum { JUMP_NEXT, JUMP_LAST } Jump;

/// Where the song is among its sections. Each is an index, or -1 for none.
typedef struct {
  int section, coming;
  int bars_left;  ///< until the coming one or the end, the present included; 0 if there is no end
} SectionPlace;

/// Makes a bar of the song a bar of the form, and forgets the way so far.
void route_begin(Chart* chart, ChartBar bar, int64_t form_bar);

/// Whether the whole form loops, and whether the present section does, or one that is jumped to.
void route_set_loops(Chart* chart, ChartBar bar, bool loop, bool repeat);

/// Goes to another section at the end of this bar, if there is one to go to.
void route_jump(Chart* chart, ChartBar bar, Jump jump);

/// Goes to a section at the end of this one. Until then, Next section goes there sooner, and Repeat
/// takes it back.
void route_jump_after_section(Chart* chart, ChartBar bar, int section);

/// Goes to any bar of the form at the end of this one, unless a pedal is pressed before then.
void route_jump_with_drummer(Chart* chart, ChartBar bar, int64_t form_bar);

/// Whether it is about to do that, or is still in the section that it went to so.
bool route_is_with_drummer(const Chart* chart, ChartBar bar);

/// Whether a jump of any kind has been asked for.
bool route_jump_lies_ahead(const Chart* chart, ChartBar bar);

/// Between songs: the bar of the form that a jump from one goes to. After the last comes the top.
int64_t route_choose_start(const Chart* chart, int64_t form_bar, Jump jump);

SectionPlace route_section_place(const Chart* chart, ChartBar bar);

static inline bool route_has_end(const Chart* chart) { return chart->length && !chart->loop; }

/// Whether a bar lies past the end of the clip.
static inline bool route_is_over(const Chart* chart, ChartBar bar) {
  return chart->length && bar.form_bar >= chart->length;
}

/// Whether a bar is one of the last few, in which a song may only be ringing out.
bool route_is_near_end(const Chart* chart, ChartBar bar);

/// Whether a bar is of the count before a start in mid-song, where there is no pick-up to play.
static inline bool route_is_before_start(const Chart* chart, ChartBar bar) {
  return bar.number < 0 && chart_written_beats(chart, chart_bar_of(chart, 0).form_bar) > 0;
}
