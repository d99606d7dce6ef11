#include "engine/controls.h"

#include <string.h>

int control_find(const char* symbol) {
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (!strcmp(CONTROLS[i].symbol, symbol)) return i;
  }
  return -1;
}

Role control_role(int control) {
  for (Role role = 0; control_is_command(control) && role < ROLES; role++) {
    if (role_is_command(role) && !strcmp(role_name(role), CONTROLS[control].symbol)) return role;
  }
  return ROLE_NONE;
}

static float nearest_choice(const Control* control, float value) {
  float nearest = control->min;
  for (int i = 0; control->labels[i]; i++) {
    const float choice = control->min + (float)i;
    if (*control->labels[i] && value >= (nearest + choice) / 2) nearest = choice;
  }
  return nearest;
}

float control_limit(const Control* control, float value) {
  if (isnan(value)) return control->initial;
  if (control->kind == KIND_CHOICE) return nearest_choice(control, value);
  if (control->kind == KIND_TOGGLE || control->kind == KIND_TRIGGER) return value > 0 ? 1 : 0;
  return clampf(control->kind == KIND_REAL ? value : roundf(value), control->min, control->max);
}

const char* control_label(const Control* control, float value) {
  for (int i = 0; control->labels && control->labels[i]; i++) {
    if (control->min + (float)i == value && *control->labels[i]) return control->labels[i];
  }
  return NULL;
}

void controls_default(float values[CONTROL_COUNT]) {
  for (int i = 0; i < CONTROL_COUNT; i++) values[i] = CONTROLS[i].initial;
}

Settings settings_default(void) {
  Settings settings = {0};
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (control_is_input(i)) settings_set(&settings, i, CONTROLS[i].initial);
  }
  return settings;
}

void settings_set(Settings* settings, int control, float value) {
  void* field = (char*)settings + CONTROLS[control].offset;
  value = control_limit(&CONTROLS[control], value);
  switch (CONTROLS[control].kind) {
    case KIND_TOGGLE:
    case KIND_TRIGGER:
      *(bool*)field = value > 0;
      break;
    case KIND_CHOICE:
    case KIND_INTEGER:
      *(int*)field = (int)value;
      break;
    case KIND_REAL:
      *(float*)field = value;
      break;
  }
}

float status_get(const Status* status, int control) {
  const Control* output = &CONTROLS[control];
  const void* field = (const char*)status + output->offset;
  const float value = output->kind == KIND_REAL ? *(const float*)field : (float)*(const int*)field;
  return clampf(value, output->min, output->max);
}
