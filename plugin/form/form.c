#include "form/form.h"

#include "base/text.h"

enum { HALF = 2, EIGHTH = 8, SIXTEENTH = 16 };

static double bpm_of(const Form* form, int grains) {
  return form->quarters_bpm * GRAINS_A_QUARTER / grains;
}

static bool goes_in_threes(const Form* form, const Style* style, int grains) {
  const Signature signature = form->signature;
  if (signature.unit < EIGHTH || signature.count % 3) return false;
  const bool too_many = signature.count > MOST_BEATS;
  const bool too_quick = signature.count > 3 && bpm_of(form, grains) > FASTEST_UNCOUNTED_BPM;
  return style->compound || form->is_in_threes || too_many || too_quick;
}

Beat form_beat(const Form* form, const Style* style) {
  if (!form || !form->meter_count) return (Beat){GRAINS_A_QUARTER, false};
  int grains = GRAINS_A_WHOLE / clamp_int(form->signature.unit, HALF, SIXTEENTH);
  if (goes_in_threes(form, style, grains)) return (Beat){3 * grains, true};
  while (grains < GRAINS_A_QUARTER && bpm_of(form, grains) > FASTEST_BPM) grains *= 2;
  return (Beat){grains, false};
}

int form_section_at(const Form* form, int64_t bar) {
  int section = form ? form->section_count - 1 : -1;
  while (section > 0 && form->sections[section].bar > bar) section--;
  return section;
}

void form_add_section(Form* form, const char* name, int64_t bar) {
  if (!form->section_count && bar > 0) {
    form->sections[form->section_count++] = (Section){"Start", 0};
  }
  if (form->section_count && bar <= form->sections[form->section_count - 1].bar) {
    form->section_count--;
  }
  if (form->section_count == MOST_SECTIONS) return;
  Section* section = &form->sections[form->section_count++];
  text_copy(section->name, NAME_SIZE, name);
  section->bar = bar > 0 ? bar : 0;
}
