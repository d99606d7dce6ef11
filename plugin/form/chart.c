#include "form/chart.h"

Chart chart_make(const Form* form, const Style* style) {
  return (Chart){
      .form = form, .beats_per_bar = style->beats_per_bar, .beat = form_beat(form, style)};
}

// The last run that begins at or before both a bar and a grain, or else the first.
static Meter meter_at(const Chart* chart, int64_t bar, int64_t grain) {
  const Form* form = chart->form;
  if (!form || !form->meter_count) return (Meter){0, 0, chart->beats_per_bar * chart->beat.grains};
  int low = 0;
  for (int high = form->meter_count - 1; low < high;) {
    const int middle = (low + high + 1) / 2;
    if (form->meters[middle].bar <= bar && form->meters[middle].grain <= grain) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return form->meters[low];
}

int64_t chart_form_tick(const Chart* chart, int64_t form_bar) {
  const Meter meter = meter_at(chart, form_bar, INT64_MAX);
  const int64_t grain = meter.grain + (form_bar - meter.bar) * meter.grains;
  return floor_div(grain * TICKS_A_BEAT, chart->beat.grains);
}

int64_t chart_form_bar(const Chart* chart, int64_t form_tick) {
  const int64_t last_grain = floor_div((form_tick + 1) * chart->beat.grains - 1, TICKS_A_BEAT);
  const Meter meter = meter_at(chart, INT64_MAX, last_grain);
  return meter.bar + floor_div(last_grain - meter.grain, meter.grains);
}

ChartBar chart_bar_of(const Chart* chart, int64_t tick) {
  const Segment segment = tick >= chart->after.tick ? chart->after : chart->before;
  int64_t place = chart_form_tick(chart, segment.form_bar) + tick - segment.tick;
  int64_t passes = 0;
  if (segment.loop_to > segment.loop_from) {
    const int64_t from = chart_form_tick(chart, segment.loop_from);
    const int64_t span = chart_form_tick(chart, segment.loop_to) - from;
    passes = place > from ? (place - from) / span : 0;
    place -= passes * span;
  }
  const int64_t form_bar = chart_form_bar(chart, place);
  const int64_t form_first = chart_form_tick(chart, form_bar);
  return (ChartBar){
      segment.bar + form_bar - segment.form_bar + passes * (segment.loop_to - segment.loop_from),
      tick - (place - form_first), (int)(chart_form_tick(chart, form_bar + 1) - form_first),
      form_bar, form_first};
}

ChartBar chart_as_written(const Chart* chart, ChartBar bar) {
  if (!chart->form || !chart->form->is_arranged) return bar;
  const int section = form_section_at(chart->form, bar.form_bar);
  const int64_t first_bar = chart->form->sections[section].bar;
  const SectionOrigin origin = chart->form->origins[section];
  bar.form_bar += origin.bar - first_bar;
  bar.form_first += origin.tick - chart_form_tick(chart, first_bar);
  return bar;
}

double chart_written_beats(const Chart* chart, int64_t form_bar) {
  const ChartBar bar = {.form_bar = form_bar, .form_first = chart_form_tick(chart, form_bar)};
  return beats_of(chart_as_written(chart, bar).form_first);
}

int chart_bar_beats(ChartBar bar) {
  const int beats = max_int((bar.ticks + TICKS_A_BEAT - 1) / TICKS_A_BEAT, 2);
  if (beats <= MOST_BEATS) return beats;
  static const int GROUPS[] = {4, 3, 5, 7};
  for (int i = 0; i < COUNT_OF(GROUPS); i++) {
    if (beats % GROUPS[i] == 0) return GROUPS[i];
  }
  return GROUPS[0];
}

double chart_beat_phase(const Chart* chart, double position) {
  const double in_bar = position - beats_of(chart_bar_at(chart, position).first);
  return in_bar - floor(in_bar);
}

double chart_bar_phase(const Chart* chart, double position) {
  const ChartBar bar = chart_bar_at(chart, position);
  return (position * TICKS_A_BEAT - (double)bar.first) / bar.ticks;
}

int64_t chart_round_up(const Chart* chart, int64_t tick, int step) {
  const ChartBar bar = chart_bar_of(chart, tick);
  const int in_bar = (int)(tick - bar.first);
  return bar.first + min_int(in_bar + modulo(-in_bar, step), bar.ticks);
}

double chart_nearest(const Chart* chart, double near, double in_bar) {
  const double downbeat = near - in_bar + 0.25;
  const ChartBar bar = chart_bar_at(chart, downbeat);
  const double earlier = beats_of(bar.first) + in_bar;
  const double later = earlier + beats_of(bar.ticks);
  const double position = chart_bar_phase(chart, downbeat) < 0.5 ? earlier : later;
  if (near > 0.5 && position < -0.5) return position + beats_of(bar.ticks);
  return near < -0.5 && position > 0.5 ? position - beats_of(bar.ticks) : position;
}
