#include "form/route.h"

enum { ENDING_BARS = 8, ENDINGS_A_SONG = 8 };  // the ending is no longer than either allows

static Segment segment_from(const Chart* chart, int64_t tick, int64_t bar, int64_t form_bar) {
  const int section = form_section_at(chart->form, form_bar);
  Segment segment = {tick, bar, form_bar, 0, chart->loop ? chart->length : 0, false};
  if (chart->repeat && form_bar < chart_section_end(chart, section)) {
    segment.loop_from = section < 0 ? 0 : chart->form->sections[section].bar;
    segment.loop_to = chart_section_end(chart, section);
  }
  return segment;
}

bool route_jump_lies_ahead(const Chart* chart, ChartBar bar) {
  return chart->after.tick > bar.first && (bar.number >= 0 || chart->after.form_bar);
}

// A pedal has the last word.
static void overrule_drummer(Chart* chart, ChartBar bar) {
  if (chart->after.tick > bar.first && chart->after.is_drummers) chart->after = chart->before;
}

static bool jump_waits(const Chart* chart, ChartBar bar) {
  return bar.number >= 0 && chart->after.tick > bar.first + bar.ticks;
}

static void add_segment(Chart* chart, ChartBar bar, Segment segment) {
  if (chart->after.tick <= bar.first) chart->before = chart->after;
  chart->after = segment;
}

// Anything that is asked for during the count-in applies from bar 1.
static Segment segment_after(const Chart* chart, ChartBar bar, int64_t form_bar) {
  return bar.number < 0 ? segment_from(chart, 0, 0, form_bar)
                        : segment_from(chart, bar.first + bar.ticks, bar.number + 1, form_bar);
}

void route_begin(Chart* chart, ChartBar bar, int64_t form_bar) {
  chart->before = chart->after = segment_from(chart, bar.first, bar.number, form_bar);
}

void route_set_loops(Chart* chart, ChartBar bar, bool loop, bool repeat) {
  if (loop == chart->loop && repeat == chart->repeat) return;
  overrule_drummer(chart, bar);
  if (repeat && !chart->repeat && jump_waits(chart, bar)) chart->after = chart->before;
  chart->loop = loop;
  chart->repeat = repeat;
  if (chart->after.tick > bar.first) {
    chart->after = segment_from(chart, chart->after.tick, chart->after.bar, chart->after.form_bar);
  } else {
    add_segment(chart, bar, segment_from(chart, bar.first, bar.number, bar.form_bar));
  }
}

void route_jump(Chart* chart, ChartBar bar, Jump jump) {
  overrule_drummer(chart, bar);
  const Form* form = chart->form;
  const bool is_second = route_jump_lies_ahead(chart, bar);
  const int from = form_section_at(form, is_second ? chart->after.form_bar : bar.form_bar);
  const int next = from + !jump_waits(chart, bar);
  if (from < 0 || next == form->section_count) return;
  const int to = jump == JUMP_LAST ? form->section_count - 1 : next;
  add_segment(chart, bar, segment_after(chart, bar, form->sections[to].bar));
}

void route_jump_after_section(Chart* chart, ChartBar bar, int section) {
  const int64_t end = chart_section_end(chart, form_section_at(chart->form, bar.form_bar));
  if (bar.number >= 0 && end > bar.form_bar + 1) {
    const int64_t ticks_left = chart_form_tick(chart, end) - bar.form_first;
    add_segment(chart, bar,
                segment_from(chart, bar.first + ticks_left, bar.number + end - bar.form_bar,
                             chart->form->sections[section].bar));
  } else {
    add_segment(chart, bar, segment_after(chart, bar, chart->form->sections[section].bar));
  }
}

void route_jump_with_drummer(Chart* chart, ChartBar bar, int64_t form_bar) {
  add_segment(chart, bar, segment_after(chart, bar, form_bar));
  chart->after.is_drummers = true;
}

bool route_is_with_drummer(const Chart* chart, ChartBar bar) {
  const Segment* last = &chart->after;
  return last->is_drummers &&
         (last->tick > bar.first || form_section_at(chart->form, bar.form_bar) ==
                                        form_section_at(chart->form, last->form_bar));
}

int64_t route_choose_start(const Chart* chart, int64_t form_bar, Jump jump) {
  const Form* form = chart->form;
  const int from = form_section_at(form, form_bar);
  if (from < 0) return 0;
  return form
      ->sections[jump == JUMP_LAST ? form->section_count - 1 : (from + 1) % form->section_count]
      .bar;
}

bool route_is_near_end(const Chart* chart, ChartBar bar) {
  const int64_t ending = min_int(ENDING_BARS, (int)(chart->length / ENDINGS_A_SONG));
  return route_has_end(chart) && bar.number >= 0 && bar.form_bar >= chart->length - ending;
}

SectionPlace route_section_place(const Chart* chart, ChartBar bar) {
  const int section = form_section_at(chart->form, bar.form_bar);
  if (route_is_over(chart, bar)) return (SectionPlace){-1, -1, 0};
  if (route_jump_lies_ahead(chart, bar)) {
    return (SectionPlace){section, form_section_at(chart->form, chart->after.form_bar),
                          (int)(chart->after.bar - bar.number)};
  }
  const int64_t end = chart_section_end(chart, section);
  if (!end) return (SectionPlace){section, -1, 0};
  const int64_t ticks_left = chart_form_tick(chart, end) - bar.form_first;
  const ChartBar next = chart_bar_of(chart, bar.first + ticks_left);
  const int coming = route_is_over(chart, next) ? -1 : form_section_at(chart->form, next.form_bar);
  return (SectionPlace){section, coming, (int)(end - bar.form_bar)};
}
