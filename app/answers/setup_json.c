#include "app/answers/setup_json.h"

static void describe_outputs(const Supervisor* supervisor, cJSON* array) {
  static const char* const STATES[] = {"connected", "none", "no_port", "missing", "shared"};
  const Outputs outputs = player_outputs(&supervisor->settings.player);
  const Wiring* wiring = supervisor_wiring(supervisor);
  for (int i = 0; i < outputs_count(outputs); i++) {
    cJSON* object = json_append_object(array);
    cJSON_AddStringToObject(object, "role", output_role_key(output_role(outputs, i)));
    cJSON_AddStringToObject(object, "name", output_role_name(output_role(outputs, i)));
    cJSON_AddStringToObject(object, "port", wiring ? wiring->outputs[i].port : "");
    cJSON_AddStringToObject(object, "state",
                            STATES[wiring ? wiring->outputs[i].state : OUTPUT_PORTLESS]);
  }
}

static void describe_own_server(const ServerReport* report, cJSON* object) {
  cJSON_AddStringToObject(object, "card", report->card);
  cJSON_AddNumberToObject(object, "buffer_frames", report->buffer_frames);
  cJSON* cards = cJSON_AddArrayToObject(object, "cards");
  for (int i = 0; i < report->cards.count; i++) {
    cJSON_AddItemToArray(cards, cJSON_CreateString(report->cards.at[i].name));
  }
}

cJSON* setup_describe(const Supervisor* supervisor) {
  const DeviceList* list = &supervisor->player.devices;
  cJSON* setup = cJSON_CreateObject();
  app_settings_describe_setup(&supervisor->settings, setup);
  cJSON_AddNumberToObject(setup, "keys_changed", supervisor->settings.keys_changed);
  describe_outputs(supervisor, cJSON_AddArrayToObject(setup, "outputs"));
  if (own_server_is_there(&supervisor->server)) {
    describe_own_server(&supervisor->server.report, cJSON_AddObjectToObject(setup, "own_server"));
  }
  cJSON* devices = cJSON_AddArrayToObject(setup, "devices");
  for (const Device* device = list->at; device < list->at + list->count; device++) {
    cJSON* object = json_append_object(devices);
    cJSON_AddStringToObject(object, "kind", device_kind_key(device->kind));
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
