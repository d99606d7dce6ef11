#include "form/form.h"

#include <string.h>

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

int form_find_section(const Form* form, const SectionName* name, int last) {
  int found = -1;
  for (int i = 0, nth = 0; i <= last && i < form->section_count; i++) {
    if (!strcmp(form->sections[i].name, name->name) && (!name->nth || ++nth == name->nth)) {
      found = i;
    }
  }
  return found;
}

SectionName form_name_section(const Form* form, int section) {
  SectionName name = {0};
  text_copy(name.name, NAME_SIZE, form->sections[section].name);
  for (int i = 0; i <= section; i++) name.nth += !strcmp(form->sections[i].name, name.name);
  return name;
}

void form_add_meter(Form* form, int64_t grain, int grains) {
  const Meter last = form->meter_count ? form->meters[form->meter_count - 1] : (Meter){0, 0, 1};
  form->meter_count -= form->meter_count && last.grain == grain;
  if (form->meter_count == MOST_METERS) return;
  form->meters[form->meter_count++] =
      (Meter){last.bar + (grain - last.grain) / last.grains, grain, grains};
}
