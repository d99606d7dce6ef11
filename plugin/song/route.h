// The way through the form: the loop, a section that repeats, and jumps. Real-time safe.
//
// Each call is given the song's present bar. Nothing that it does changes that bar, or any before.
#pragma once

#include "song/chart.h"

typedef enum { JUMP_NEXT, JUMP_LAST } Jump;

/// Where the song is among its sections. Each is an index, or -1 for none.
typedef struct {
  int section, coming;
  int bars_left;  ///< until the coming one or the end, the present included; 0 if there is no end
} Outlook;

/// Makes a bar of the song a bar of the form, and forgets the way so far.
void route_begin(Chart* chart, ChartBar bar, int64_t form_bar);

/// Whether the whole form loops, and whether the present section does, or one that is jumped to.
void route_set_loops(Chart* chart, ChartBar bar, bool loop, bool repeat);

/// Goes to another section at the end of this bar, if there is one to go to.
void route_jump(Chart* chart, ChartBar bar, Jump jump);

Outlook route_outlook(const Chart* chart, ChartBar bar);

/// Whether a bar lies past the end of the clip.
static inline bool route_is_over(const Chart* chart, ChartBar bar) {
  return chart->length && bar.form_bar >= chart->length;
}
