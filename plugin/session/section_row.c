#include "session/section_row.h"

#include <string.h>

static float time_of(const TempoMap* map, double beats) {
  return (float)tempo_map_seconds(map, beats);
}

static RowSection section_of(const Chart* chart, const TempoMap* map, int section) {
  const int64_t first = section < 0 ? 0 : chart->form->sections[section].bar;
  const int64_t end = chart_section_end(chart, section);
  const double from = chart_written_beats(chart, first);
  const double beats = beats_of(chart_form_tick(chart, end) - chart_form_tick(chart, first));
  return (RowSection){end ? (int)(end - first) : 0, time_of(map, from),
                      end ? time_of(map, from + beats) : INFINITY};
}

static void take_sections(const Chart* chart, const TempoMap* map, SectionRow* row) {
  const int count = chart->form->section_count;
  size_t used = 0;
  row->count = max_int(count, 1);
  for (int i = 0; i < row->count; i++) {
    const char* name = count ? chart->form->sections[i].name : "";
    const bool fits = used + strlen(name) + (size_t)(row->count - i) <= ROW_NAMES_SIZE;
    used = (size_t)(stpcpy(row->names + used, fits ? name : "") - row->names) + 1;
    row->at[i] = section_of(chart, map, count ? i : -1);
  }
}

static bool came_in_turn(const Chart* chart, ChartBar bar, int section) {
  const int64_t first_bar = section < 0 ? 0 : chart->form->sections[section].bar;
  const int64_t first = bar.first - bar.form_first + chart_form_tick(chart, first_bar);
  const ChartBar before = chart_bar_of(chart, first - 1);
  return !route_is_before_start(chart, before) &&
         chart_as_written(chart, before).form_bar + 1 ==
             chart_as_written(chart, (ChartBar){.form_bar = first_bar}).form_bar;
}

void section_row_take(const BeatMode* mode, double now_s, SectionRow* row) {
  const Chart* chart = follower_chart(&mode->follower);
  row->count = 0;
  if (!mode->tempo_map.clip || tempo_map_is_missing(&mode->tempo_map)) return;
  const TempoMap map = tempo_map_for_timecode(mode->tempo_map);
  const double position = mode->pulse.running ? pulse_position_at(&mode->pulse, now_s) : 0;
  const ChartBar bar = chart_bar_at(chart, fmax(position, 0));
  const SectionPlace place = route_section_place(chart, bar);
  const double beats = chart_clip_beats(chart, bar, position);
  const int64_t ticks_left =
      chart_form_tick(chart, bar.form_bar + place.bars_left) - bar.form_first;
  const bool goes_round = !chart->form->section_count && (chart->loop || chart->repeat);
  take_sections(chart, &map, row);
  row->present = max_int(form_section_at(chart->form, bar.form_bar), 0);
  row->came_in_turn = came_in_turn(chart, bar, form_section_at(chart->form, bar.form_bar));
  row->coming = goes_round ? 0 : place.coming;
  row->place_s = time_of(&map, beats);
  row->leaves_s =
      place.bars_left
          ? time_of(&map, chart_clip_beats(chart, bar, beats_of(bar.first + ticks_left)))
          : INFINITY;
  row->beat_s = time_of(&map, beats + 1) - row->place_s;
  row->semitones = map.clip->semitones;
}
