#include "app/lyrics/present_lines.h"

#include <math.h>

static const double AHEAD_BEATS = 1, LONGEST_AHEAD_S = 0.6;
static const double PICKUP_BEATS = 2.25;  // a line this soon before a section belongs to that

// Some of the recording, and how much later than that it is played.
typedef struct {
  double from_s, to_s, later_s;
} Played;

static void read_passage(const Lyrics* lyrics, Played passage, double now_s, PresentLines* found) {
  for (int i = 0; i < lyrics->count; i++) {
    const LyricLine* line = &lyrics->lines[i];
    if (line->time_s < passage.from_s || line->time_s >= passage.to_s || found->next) continue;
    if (line->time_s + passage.later_s <= now_s) {
      found->line = *line->text ? line : NULL;
    } else if (*line->text) {
      found->next = line;
    }
  }
}

PresentLines present_lines(const Lyrics* lyrics, const SectionRow* row) {
  PresentLines found = {0};
  if (!row->count) return found;
  const double now_s = row->place_s + fmin(AHEAD_BEATS * row->beat_s, LONGEST_AHEAD_S);
  const double pickup_s = PICKUP_BEATS * row->beat_s;
  const Played present = {row->came_in_turn ? -INFINITY : row->at[row->present].from_s - pickup_s,
                          row->leaves_s - (row->coming < 0 ? 0 : pickup_s), 0};
  read_passage(lyrics, present, now_s, &found);
  double begins_s = row->leaves_s;
  for (int i = row->coming; i >= 0 && i < row->count && !found.next; i++) {
    const RowSection section = row->at[i];
    const Played coming = {section.from_s - pickup_s,
                           section.to_s - (i + 1 < row->count ? pickup_s : 0),
                           begins_s - section.from_s};
    read_passage(lyrics, coming, now_s, &found);
    begins_s += section.to_s - section.from_s;
  }
  return found;
}
