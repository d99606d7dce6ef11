#include "app/server/setup_json.h"

cJSON* setup_describe(const Supervisor* supervisor) {
  const DeviceList* list = &supervisor->devices;
  cJSON* setup = cJSON_CreateObject();
  memory_describe_setup(&supervisor->memory, setup);
  cJSON* devices = cJSON_AddArrayToObject(setup, "devices");
  for (const Device* device = list->at; device < list->at + list->count; device++) {
    cJSON* object = json_append_object(devices);
    cJSON_AddStringToObject(object, "kind", device_kind_name(device->kind));
    cJSON_AddStringToObject(object, "name", device->name);
    cJSON_AddBoolToObject(object, "in_use", device->ours != 0);
    cJSON* outputs = cJSON_AddArrayToObject(object, "outputs");
    for (int i = 0; i < MOST_OUTPUTS; i++) {
      if (device->ours >> (CLIENT_AUDIO_OUT + i) & 1) {
        cJSON_AddItemToArray(outputs, cJSON_CreateNumber(i + 1));
      }
    }
  }
  return setup;
}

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

void setup_describe_controls(cJSON* object) {
  cJSON* controls = cJSON_AddArrayToObject(object, "controls");
  for (int i = 0; i < CONTROL_COUNT; i++) describe_control(i, json_append_object(controls));
  cJSON* roles = cJSON_AddArrayToObject(object, "roles");
  for (Role role = 0; role < ROLES; role++) {
    cJSON_AddItemToArray(roles,
                         cJSON_CreateString(role == ROLE_FORGET ? "forget" : role_name(role)));
  }
}
