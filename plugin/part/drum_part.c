#include "part/drum_part.h"

#include <stdlib.h>

bool drum_part_fits(const DrumPart* part, const Chart* chart) {
  if (!part->bar_count) return false;
  const int last = part->section_count - 1;
  return (!chart->form->is_arranged ||
          chart->form->sections[last].bar == part->sections[last].first_bar) &&
         steps_of(chart, chart_form_tick(chart, part->bar_count)) == drum_part_steps(part);
}

int drum_part_find(const DrumPart* part, double quarters) {
  int low = 0;
  for (int high = part->stroke_count; low < high;) {
    const int middle = (low + high) / 2;
    if (part->strokes[middle].quarters < quarters) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static void round_to_steps(DrumPart* part) {
  for (const PartStroke* at = part->strokes; at < part->strokes + part->stroke_count; at++) {
    const int64_t step = llround(at->quarters * STEPS_A_QUARTER);
    if (step >= 0 && step < drum_part_steps(part)) part->sounds[step] |= sounds_of(&at->stroke);
  }
}

// A swell, a count on the sticks or time on the hi-hat may well be left out on the night.
static void survey_bar(DrumPart* part, int bar) {
  const int first = part->bars[bar].first_step;
  const int steps = drum_part_bar_steps(part, bar);
  KitSounds all = 0;
  int struck = 0;
  for (int step = first; step < first + steps; step++) {
    all |= part->sounds[step];
    struck += part->sounds[step] != 0;
  }
  part->bars[bar].has_strokes = struck > 0;
  part->bars[bar].is_drummed = all & (1 << SOUND_KICK | 1 << SOUND_SNARE | 1 << SOUND_TOM) &&
                               2 * STEPS_A_QUARTER * struck >= steps;
}

static void rate_sounds(const DrumPart* part, PartSection* section) {
  const int first = part->bars[section->first_bar].first_step;
  const int end = part->bars[section->end_bar].first_step;
  for (int step = first; step < end; step++) {
    sound_rates_add(&section->rates, part->sounds[step],
                    (float)STEPS_A_QUARTER / (float)(end - first));
  }
}

static void lay_out(DrumPart* part, const Chart* chart) {
  for (int bar = 0; bar <= part->bar_count; bar++) {
    part->bars[bar] = (PartBar){.first_step = steps_of(chart, chart_form_tick(chart, bar)),
                                .section = max_int(form_section_at(chart->form, bar), 0),
                                .pace = 1};
  }
  round_to_steps(part);
  for (int bar = 0; bar < part->bar_count; bar++) {
    PartSection* section = &part->sections[part->bars[bar].section];
    if (!section->end_bar) section->first_bar = bar;
    section->end_bar = bar + 1;
    survey_bar(part, bar);
  }
  part->section_count = part->bars[part->bar_count - 1].section + 1;
  for (int i = 0; i < part->section_count; i++) rate_sounds(part, &part->sections[i]);
}

bool drum_part_make(DrumPart* part, PartStroke* strokes, int count, const Chart* chart) {
  part->strokes = strokes;
  part->stroke_count = count;
  part->bars = calloc((size_t)chart->length + 1, sizeof *part->bars);
  part->sections = calloc((size_t)chart->form->section_count + 1, sizeof *part->sections);
  const int steps = steps_of(chart, chart_form_tick(chart, chart->length));
  part->sounds = calloc((size_t)steps + 1, sizeof *part->sounds);
  part->odds = calloc((size_t)steps + 1, sizeof *part->odds);
  if (!part->bars || !part->sections || !part->sounds || !part->odds) return false;
  part->bar_count = (int)chart->length;
  lay_out(part, chart);
  return true;
}

void drum_part_free(DrumPart* part) {
  free(part->strokes);
  free(part->bars);
  free(part->sections);
  free(part->sounds);
  free(part->odds);
  *part = (DrumPart){0};
}
