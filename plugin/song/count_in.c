#include "song/count_in.h"

#include "track/bank.h"

static const double SILENT_CLICKS = 1.4;             // the silence that sets a count apart
static const double QUICKEST_COMPOUND_BEAT_S = 0.4;  // quicker clicks count the thirds

// What a run of clicks at a rate must be to count a song in.
typedef struct {
  int a_beat, a_bar, needed;
} Form;

static Form form_of(const Style* style, double clicks_w) {
  const int a_beat = style->compound && 1 / clicks_w < QUICKEST_COMPOUND_BEAT_S ? 3 : 1;
  const int a_bar = a_beat * style->beats_per_bar;
  return (Form){a_beat, a_bar,
                a_bar > 2 ? a_bar : 2 * a_bar};  // two cannot show that they are even
}

bool count_in_is_complete(const Count* count, const Style* style, Ramp* beats) {
  const Ramp clicks = count_ramp(count);
  const Form form = form_of(style, clicks.w);
  *beats = (Ramp){clicks.time_s, (clicks.phi - form.needed) / form.a_beat, clicks.w / form.a_beat};
  return count->clicks == form.needed && count->before_s * clicks.w >= SILENT_CLICKS &&
         style_allows(style, beats->w);
}

bool count_in_may_go_on(const Count* count, const Style* style) {
  const Form form = form_of(style, count_ramp(count).w);
  return count->clicks % form.a_bar <= 1 && count->clicks <= 2 * form.needed + 1;
}

bool count_in_is_under_way(const Count* count, const Style* style, double now_s) {
  if (count->clicks < 2) return false;
  const double w = count_ramp(count).w;
  const Form form = form_of(style, w);
  return count->clicks < form.needed && count->before_s * w >= SILENT_CLICKS &&
         (now_s - count->last_s) * w < SILENT_CLICKS && style_allows(style, w / form.a_beat);
}
