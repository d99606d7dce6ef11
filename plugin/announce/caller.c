#include "announce/caller.h"

#include <string.h>

enum { THE_END = -2 };

static ChartBar bar_after(const Chart* chart, ChartBar bar) {
  return chart_bar_of(chart, bar.first + bar.ticks);
}

static Utterance name_of(const Clip* clip, const char* name) {
  for (int i = 0; i < clip->call_count; i++) {
    const SectionCall* call = &clip->calls[i];
    if (strcmp(call->name, name) != 0) continue;
    return (Utterance){.word = call->word, .own = call->own.frames ? &call->own : NULL};
  }
  return (Utterance){.word = WORD_NEXT};
}

static Utterance opening_of(const Clip* clip) {
  return name_of(clip, clip->order.count ? clip->order.at->name : clip->form.sections->name);
}

static bool is_news(const Chart* chart, ChartBar bar, ChartBar next, int coming) {
  return coming == THE_END || (coming >= 0 && next.number >= 0 &&
                               (chart->form->sections[coming].bar == next.form_bar ||
                                form_section_at(chart->form, bar.form_bar) != coming));
}

Utterance caller_choose(LastCall* caller, const Chart* chart, int64_t tick, const Clip* clip,
                        const Clip* segue) {
  const ChartBar bar = chart_bar_of(chart, tick);
  const ChartBar next = bar_after(chart, bar);
  const int beat = (int)(tick - bar.first) / TICKS_A_BEAT;
  const Utterance count = {.word = beat < MOST_COUNTED ? beat : NO_WORD};
  const Utterance otherwise = bar.number < 0 ? count : (Utterance){.word = NO_WORD};
  const int coming =
      route_is_over(chart, next) ? THE_END : form_section_at(chart->form, next.form_bar);
  const bool has_called = caller->has_called && caller->bar == bar.number;
  if (route_is_over(chart, bar) || !(has_called || is_news(chart, bar, next, coming))) {
    return otherwise;
  }
  if (has_called && caller->coming == coming) return count;
  *caller = (LastCall){true, bar.number, coming};
  if (coming == THE_END) return segue ? opening_of(segue) : (Utterance){.word = WORD_ENDING};
  const Utterance name = coming < 0 ? (Utterance){.word = WORD_NEXT}
                                    : name_of(clip, chart->form->sections[coming].name);
  return bar.number < 0 && name.word == WORD_NEXT && !name.own ? count : name;
}

bool guide_knows(const Chart* chart, ChartBar bar, int64_t written_bars) {
  return !route_is_over(chart, bar_after(chart, bar)) ||
         chart_as_written(chart, bar).form_bar + 1 >= written_bars;
}

// Where it would call a section that is cut, the bar before is heard in its place.
double guide_shift(const Chart* chart, ChartBar bar, int64_t written_bars) {
  const ChartBar next = bar.number < 0 ? chart_bar_of(chart, 0) : bar_after(chart, bar);
  if (!guide_knows(chart, bar, written_bars)) return -beats_of(bar.ticks);
  if (route_is_over(chart, next)) return 0;
  return chart_clip_beats(chart, next, 0) - chart_clip_beats(chart, bar, 0);
}
