#include "engine/control_refusal.h"

bool control_refuse(const Control* control, Error* error) {
  static const char* const UNITS[UNIT_DB + 1] = {
      [UNIT_MS] = " ms", [UNIT_S] = " s", [UNIT_BPM] = " BPM", [UNIT_DB] = " dB"};
  if (control->kind != KIND_CHOICE || *control->labels[1]) {
    return fail(error, "%s must be a %snumber from %.7g to %.7g%s", control->name,
                control->kind == KIND_REAL ? "" : "whole ", control->min, control->max,
                UNITS[control->unit] ? UNITS[control->unit] : "");
  }
  fail(error, "%s must be %.0f", control->name, control->min);
  for (int i = 1; control->labels[i]; i++) {
    if (!*control->labels[i]) continue;
    fail(error, control->labels[i + 1] ? "%s, %.0f" : "%s or %.0f", error->text,
         control->min + (float)i);
  }
  return false;
}
