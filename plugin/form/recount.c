#include "form/recount.h"

static const double NEAR_OCTAVES = 0.3;  // 23 %: no band means a recording to be bent much further

int recount_doublings(double w, double written_w) {
  if (written_w <= 0) return 0;
  const double octaves = log2(w / written_w);
  return fabs(fabs(octaves) - 1) < NEAR_OCTAVES ? (int)lround(octaves) : 0;
}

static int64_t recounted(int64_t count, int doublings) {
  return (int64_t)ldexp((double)count, doublings);
}

int64_t recount_bar(const Chart* chart, int doublings, int64_t form_tick) {
  const int64_t tick = recounted(form_tick, doublings);
  const int64_t bar = chart_form_bar(chart, tick);
  return bar + (2 * tick > chart_form_tick(chart, bar) + chart_form_tick(chart, bar + 1));
}

// When bars are joined in twos, an odd one at the end of a run is left as half a bar.
static void recount_run(Form* form, Meter run, int64_t bars, int doublings) {
  form_add_meter(form, recounted(run.grain, doublings), run.grains);
  if (doublings > 0 || bars % 2 == 0) return;
  form_add_meter(form, (run.grain + (bars - 1) * run.grains) / 2, run.grains / 2);
  form_add_meter(form, (run.grain + bars * run.grains) / 2, run.grains);
}

Chart recount_chart(const Chart* written, int doublings, Form* form) {
  const Form* old = written->form;
  const Meter plain = {0, 0, written->beats_per_bar * written->beat.grains};
  form->signature = old->signature;
  form->is_in_threes = old->is_in_threes;
  form->quarters_bpm = ldexp(old->quarters_bpm, doublings);
  form->meter_count = form->section_count = 0;
  for (int i = 0; i < max_int(old->meter_count, 1); i++) {
    const Meter run = old->meter_count ? old->meters[i] : plain;
    const int64_t end = i + 1 < old->meter_count ? old->meters[i + 1].bar : written->length;
    recount_run(form, run, end > run.bar ? end - run.bar : 0, doublings);
  }
  Chart chart = *written;
  chart.form = form;
  chart.length = recount_bar(&chart, doublings, chart_form_tick(written, written->length));
  for (const Section* section = old->sections; section < old->sections + old->section_count;
       section++) {
    const int64_t tick = chart_form_tick(written, section->bar);
    form_add_section(form, section->name, recount_bar(&chart, doublings, tick));
  }
  return chart;
}
