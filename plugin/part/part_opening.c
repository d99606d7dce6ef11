#include "part/part_opening.h"

enum { OPENING_BARS = 2 };

// A start in mid-song has no pick-up.
WrittenOpening part_opening(const DrumPart* part, const Chart* chart, int64_t bar) {
  WrittenOpening opening = {0};
  if (!part) return opening;
  const double beat_quarters = (double)chart->beat.grains / GRAINS_A_QUARTER;
  const double first = beats_of(chart_form_tick(chart, bar));
  opening.beats = (float)(beats_of(chart_form_tick(chart, bar + OPENING_BARS)) - first);
  const double from = bar ? first - 1.0 / SLOTS : -MOST_BEATS;
  for (int i = drum_part_find(part, from * beat_quarters); i < part->stroke_count; i++) {
    const PartStroke* written = &part->strokes[i];
    const float position = (float)(written->quarters / beat_quarters - first);
    if (position >= opening.beats || !written_opening_add(&opening, position, &written->stroke)) {
      break;
    }
  }
  return opening;
}
