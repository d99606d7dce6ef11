#include "form/arrangement.h"

// Gives the form the meters of some written bars, from a grain on. Returns the grain after them.
static int64_t copy_meters(const Chart* written, int64_t bar, int64_t end, Form* form,
                           int64_t grain) {
  const Form* from = written->form;
  for (int run = 0; run < from->meter_count && from->meters[run].bar < end; run++) {
    const int64_t next = run + 1 < from->meter_count ? from->meters[run + 1].bar : end;
    const int64_t bars = (next < end ? next : end) - bar;
    const int grains = from->meters[run].grains;
    if (bars <= 0) continue;
    if (!form->meter_count || form->meters[form->meter_count - 1].grains != grains) {
      form_add_meter(form, grain, grains);
    }
    grain += bars * grains;
    bar += bars;
  }
  return grain;
}

Chart arrangement_chart(const Chart* written, const SectionOrder* order, Form* form) {
  const Form* old = written->form;
  Chart chart = *written;
  int64_t grain = 0;
  form->signature = old->signature;
  form->quarters_bpm = old->quarters_bpm;
  form->is_in_threes = old->is_in_threes;
  form->is_arranged = true;
  form->meter_count = form->section_count = 0;
  chart.form = form;
  chart.length = 0;
  for (const SectionName* name = order->at; name < order->at + order->count; name++) {
    const int section = form_find_section(old, name, MOST_SECTIONS);
    const int64_t first = section < 0 ? 0 : old->sections[section].bar;
    const int64_t end = chart_section_end(written, section);
    if (section < 0 || (end && end <= first)) continue;
    form->origins[form->section_count] =
        (SectionOrigin){section, first, chart_form_tick(written, first)};
    form_add_section(form, name->name, chart.length);
    grain = copy_meters(written, first, end ? end : INT32_MAX, form, grain);
    chart.length = end ? chart.length + end - first : 0;
    if (!end) break;
  }
  return form->section_count ? chart : *written;
}
