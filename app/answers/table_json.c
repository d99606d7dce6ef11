#include "app/answers/table_json.h"

#include "engine/controls.h"
#include "setlist/keys.h"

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

static void describe_command(const StageButton* button, cJSON* object) {
  const char* symbol = role_name(button->role);
  cJSON_AddStringToObject(object, "symbol", symbol);
  cJSON_AddStringToObject(object, "name", CONTROLS[control_find(symbol)].name);
  cJSON_AddBoolToObject(object, "changes_song", role_changes_song(button->role));
  cJSON* keys = cJSON_AddArrayToObject(object, "keys");
  for (int i = 0; i < COUNT_OF(button->keys) && button->keys[i]; i++) {
    cJSON_AddItemToArray(keys, cJSON_CreateString(button->keys[i]));
  }
}

static void describe_key(Key key, cJSON* object) {
  const KeyField* field = key_field(key);
  cJSON_AddStringToObject(object, "key", key_name(key));
  cJSON_AddStringToObject(object, "name", field->label);
  cJSON* values = cJSON_AddArrayToObject(object, field->choices ? "choices" : "range");
  for (const char* const* choice = field->choices; choice && *choice; choice += 2) {
    cJSON_AddItemToArray(values, cJSON_CreateStringArray(choice, 2));
  }
  if (field->choices) return;
  cJSON_AddItemToArray(values, cJSON_CreateNumber(field->least));
  cJSON_AddItemToArray(values, cJSON_CreateNumber(field->most));
  cJSON_AddItemToArray(values, cJSON_CreateNumber(field->step));
}

void tables_describe(cJSON* object) {
  cJSON* commands = cJSON_AddArrayToObject(object, "commands");
  for (const StageButton* button = STAGE_BUTTONS; button->role; button++) {
    describe_command(button, json_append_object(commands));
  }
  cJSON* keys = cJSON_AddArrayToObject(object, "keys");
  for (Key key = 0; key < KEYS; key++) {
    if (key_field(key)->label) describe_key(key, json_append_object(keys));
  }
  cJSON* kinds = cJSON_AddArrayToObject(object, "kinds");
  for (StemKind kind = STEM_DRUMS; kind < STEM_KINDS; kind++) {
    cJSON* each = json_append_object(kinds);
    cJSON_AddStringToObject(each, "kind", stem_kind_name(kind));
    cJSON_AddBoolToObject(each, "may_be_live", kind_is_instrument(kind));
  }
  cJSON* controls = cJSON_AddArrayToObject(object, "controls");
  for (int i = 0; i < CONTROL_COUNT; i++) describe_control(i, json_append_object(controls));
  cJSON* roles = cJSON_AddArrayToObject(object, "roles");
  for (Role role = 0; role < ROLES; role++) {
    cJSON_AddItemToArray(roles,
                         cJSON_CreateString(role == ROLE_FORGET ? "forget" : role_name(role)));
  }
}
