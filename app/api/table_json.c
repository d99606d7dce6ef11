#include "app/api/table_json.h"

#include "engine/controls.h"

static void describe_control(int number, cJSON* object) {
  static const char* const KINDS[] = {"toggle", "trigger", "choice", "integer", "real"};
  static const char* const UNITS[] = {"", "ms", "s", "BPM", "note", "bars", "beats", "dB"};
  const Control* control = &CONTROLS[number];
  cJSON_AddStringToObject(object, "symbol", control->symbol);
  cJSON_AddStringToObject(object, "name", control->name);
  cJSON_AddStringToObject(object, "group", GROUPS[control->group].name);
  cJSON_AddStringToObject(object, "kind", KINDS[control->kind]);
  cJSON_AddStringToObject(object, "unit", UNITS[control->unit]);
  cJSON_AddStringToObject(object, "comment", control->comment);
  json_add_number(object, "min", control->min, 4);
  json_add_number(object, "max", control->max, 4);
  cJSON* labels = cJSON_AddArrayToObject(object, "labels");
  for (const char* const* label = control->labels; label && *label; label++) {
    cJSON_AddItemToArray(labels, cJSON_CreateString(*label));
  }
}

void tables_describe(cJSON* object) {
  cJSON* controls = cJSON_AddArrayToObject(object, "controls");
  for (int i = 0; i < CONTROL_COUNT; i++) describe_control(i, json_append_object(controls));
  cJSON* roles = cJSON_AddArrayToObject(object, "roles");
  for (Role role = 0; role < ROLES; role++) {
    cJSON_AddItemToArray(roles,
                         cJSON_CreateString(role == ROLE_FORGET ? "forget" : role_name(role)));
  }
}
