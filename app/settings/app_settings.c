#include "app/settings/app_settings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "setlist/set_list.h"
#include "system/file.h"

enum { SETTINGS_VERSION = 2, MOST_BYTES = 1 << 20, SHORTEST_BUFFER = 32, LONGEST_BUFFER = 2048 };

bool control_is_remembered(int control) {
  return control_is_input(control) && !control_is_command(control) &&
         strcmp(CONTROLS[control].symbol, "freewheel") != 0;
}

static const char* const CHOSEN_NAMES[CHOSEN_KINDS] = {"kit", "microphone", "midi_out", "pedals"};

static void describe_ports(cJSON* object, const char* name, List ports) {
  cJSON_AddItemToObject(object, name, cJSON_CreateStringArray(ports.items, ports.count));
}

// `speakers` says again what those of `output_ports` that are in use do.
static void describe_outputs(const PlayerSettings* player, cJSON* object) {
  const OutputPorts* outputs = &player->rig.outputs;
  List speakers;
  output_ports_give_in_turn(outputs, player_outputs(player), &speakers);
  describe_ports(object, "speakers", speakers);
  cJSON* roles = cJSON_AddObjectToObject(object, "output_ports");
  for (OutputRole role = 0; role < OUTPUT_ROLES; role++) {
    describe_ports(roles, output_role_key(role), list_of_chosen(&outputs->chosen[role]));
  }
}

void app_settings_describe_setup(const AppSettings* settings, cJSON* object) {
  const PlayerSettings* player = &settings->player;
  for (ChosenKind kind = 0; kind < CHOSEN_KINDS; kind++) {
    describe_ports(object, CHOSEN_NAMES[kind], list_of_chosen(&player->rig.ports[kind]));
  }
  describe_outputs(player, object);
  cJSON_AddStringToObject(object, "card", settings->server.card);
  cJSON_AddNumberToObject(object, "buffer_frames", settings->server.buffer_frames);
  cJSON_AddBoolToObject(object, "link", player->rig.link);
  cJSON_AddBoolToObject(object, "timebase", player->rig.timebase);
  cJSON_AddStringToObject(object, "pads", player->pads);
  cJSON_AddStringToObject(object, "osc_host", player->osc_host);
  cJSON_AddNumberToObject(object, "osc_in_port", settings->osc_in_port);
  cJSON* controls = cJSON_AddObjectToObject(object, "controls");
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (control_is_remembered(i)) {
      json_add_number(controls, CONTROLS[i].symbol, player->controls[i], 4);
    }
  }
}

static bool take_ports(const cJSON* names, ChosenPorts* ports, Error* error) {
  if (!cJSON_IsArray(names) || cJSON_GetArraySize(names) > MOST_CHOSEN) {
    return fail(error, "%s must be a list of up to %d ports", names->string, MOST_CHOSEN);
  }
  *ports = (ChosenPorts){0};
  for (const cJSON* name = names->child; name; name = name->next) {
    if (!json_read_text(name, "a port", ports->at[ports->count++], PORT_NAME_SIZE, error)) {
      return false;
    }
  }
  return true;
}

static bool take_speakers(PlayerSettings* player, const cJSON* field, Error* error) {
  ChosenPorts speakers = {0};
  if (!take_ports(field, &speakers, error)) return false;
  const List names = list_of_chosen(&speakers);
  return output_ports_take_in_turn(&player->rig.outputs, player_outputs(player), &names);
}

// Those that are not named stay as they are.
static bool take_roles(OutputPorts* outputs, const cJSON* roles, Error* error) {
  if (!cJSON_IsObject(roles)) return fail(error, "%s must be an object", roles->string);
  for (const cJSON* field = roles->child; field; field = field->next) {
    OutputRole role = 0;
    while (role < OUTPUT_ROLES && strcmp(field->string, output_role_key(role)) != 0) role++;
    if (role == OUTPUT_ROLES) return fail(error, "no output has the role \"%s\"", field->string);
    if (!take_ports(field, &outputs->chosen[role], error)) return false;
  }
  return true;
}

static bool take_buffer(const cJSON* field, int* frames, Error* error) {
  const double given = cJSON_GetNumberValue(field);
  int size = SHORTEST_BUFFER;
  while (size < LONGEST_BUFFER && size != given) size *= 2;
  if (given != 0 && size != given) {
    return fail(error, "the buffer must be a power of two from %d to %d frames, or 0 for automatic",
                SHORTEST_BUFFER, LONGEST_BUFFER);
  }
  *frames = (int)given;
  return true;
}

static bool take_field(AppSettings* settings, const cJSON* field, Error* error) {
  PlayerSettings* player = &settings->player;
  const char* name = field->string;
  for (ChosenKind kind = 0; kind < CHOSEN_KINDS; kind++) {
    if (!strcmp(name, CHOSEN_NAMES[kind])) {
      return take_ports(field, &player->rig.ports[kind], error);
    }
  }
  if (!strcmp(name, "speakers")) return take_speakers(player, field, error);
  if (!strcmp(name, "output_ports")) return take_roles(&player->rig.outputs, field, error);
  if (!strcmp(name, "card")) {
    return json_read_text(field, name, settings->server.card, CARD_NAME_SIZE, error);
  }
  if (!strcmp(name, "buffer_frames")) {
    return take_buffer(field, &settings->server.buffer_frames, error);
  }
  if (!strcmp(name, "link")) return json_read_bool(field, name, &player->rig.link, error);
  if (!strcmp(name, "timebase")) return json_read_bool(field, name, &player->rig.timebase, error);
  if (!strcmp(name, "osc_host")) {
    return json_read_text(field, name, player->osc_host, HOST_SIZE, error);
  }
  if (!strcmp(name, "osc_in_port")) {
    return json_read_whole(field, name, 0, UINT16_MAX, &settings->osc_in_port, error);
  }
  if (strcmp(name, "pads") != 0) return true;
  if (!json_read_text(field, name, player->pads, PADS_TEXT_SIZE, error)) return false;
  const char* refusal = text_refusal(TEXT_PADS, player->pads);
  return !refusal || fail(error, "%s", refusal);
}

bool app_settings_take_setup(AppSettings* settings, const cJSON* object, Error* error) {
  if (!cJSON_IsObject(object)) return fail(error, "the setup must be an object");
  for (const cJSON* field = object->child; field; field = field->next) {
    if (!take_field(settings, field, error)) return false;
  }
  return true;
}

static void add_port(ChosenPorts* ports, const char* name) {
  const List there = list_of_chosen(ports);
  if (ports->count == MOST_CHOSEN || list_find(&there, name) >= 0) return;
  text_copy(ports->at[ports->count++], PORT_NAME_SIZE, name);
}

// Leaves in `named` only those that may be for MIDI.
static void take_speakers_from(ChosenPorts* named, const DeviceList* devices,
                               PlayerSettings* player) {
  const ChosenPorts all = *named;
  const List names = list_of_chosen(&all);
  PortType types[MOST_CHOSEN] = {PORT_UNSEEN};
  for (int i = 0; i < names.count; i++) {
    const Device* device = device_list_find(devices, false, names.items[i]);
    if (device) types[i] = device->kind == DEVICE_SPEAKER ? PORT_AUDIO : PORT_MIDI;
  }
  List audio;
  output_ports_pick_audio(&names, types, player_outputs(player), &audio);
  if (!audio.count) return;
  output_ports_take_in_turn(&player->rig.outputs, player_outputs(player), &audio);
  *named = (ChosenPorts){0};
  for (int i = 0; i < names.count; i++) {
    if (list_find(&audio, names.items[i]) < 0) add_port(named, names.items[i]);
  }
}

void app_settings_know_ports(AppSettings* settings, const DeviceList* devices) {
  RigChoice* rig = &settings->player.rig;
  ChosenPorts known[CHOSEN_KINDS] = {0};
  take_speakers_from(&rig->ports[CHOSEN_MIDI_OUT], devices, &settings->player);
  for (ChosenKind kind = 0; kind < CHOSEN_KINDS; kind++) {
    for (int i = 0; i < rig->ports[kind].count; i++) {
      const char* name = rig->ports[kind].at[i];
      const Device* device = device_list_find(devices, kind != CHOSEN_MIDI_OUT, name);
      const bool may_be_either = device && kind < CHOSEN_MIDI_OUT;
      add_port(&known[may_be_either ? (ChosenKind)device->kind : kind],
               device ? device->name : name);
    }
  }
  memcpy(rig->ports, known, sizeof known);
  rig->outputs.found = devices->wiring.found;
}

void app_settings_add_pedal(AppSettings* settings, const char* name) {
  add_port(&settings->player.rig.ports[CHOSEN_PEDALS], name);
}

// As the preset `backing`.
static void forget(AppSettings* settings) {
  memset(settings, 0, sizeof *settings);
  float* controls = settings->player.controls;
  controls_default(controls);
  controls[control_find("player")] = PLAYER_BACKING;
  controls[control_find("anchor")] = 1;
}

static void take_text(const cJSON* object, const char* name, char* text, size_t room) {
  const char* given = cJSON_GetStringValue(json_get(object, name));
  text_copy(text, room, given ? given : "");
}

static bool take_all(AppSettings* settings, const cJSON* object, Error* error) {
  PlayerSettings* player = &settings->player;
  const double version = cJSON_GetNumberValue(json_get(object, "version"));
  if (version != 1 && version != SETTINGS_VERSION) return false;
  for (int i = 0; i < CONTROL_COUNT; i++) {
    const cJSON* value = json_get(json_get(object, "controls"), CONTROLS[i].symbol);
    if (!cJSON_IsNumber(value) || !control_is_remembered(i)) continue;
    player->controls[i] = control_limit(&CONTROLS[i], (float)clamp(value->valuedouble, -1e9, 1e9));
  }
  take_text(object, "list", player->list, PATH_SIZE);
  take_text(object, "given_list", settings->given_list, PATH_SIZE);
  take_text(object, "song_title", settings->song_title, NAME_SIZE);
  player->song = (int)clamp(cJSON_GetNumberValue(json_get(object, "song")) - 1, 0, MOST_SONGS - 1);
  for (Access access = 0; access < ACCESSES; access++) {
    take_text(json_get(object, "keys"), access_name(access), settings->keys.of[access], KEY_SIZE);
  }
  for (OutputRole role = 0; role < OUTPUT_ROLES; role++) {
    take_text(json_get(object, "found_ports"), output_role_key(role),
              player->rig.outputs.found.of[role], PORT_NAME_SIZE);
  }
  settings->was_interrupted = cJSON_IsTrue(json_get(object, "was_interrupted"));
  return app_settings_take_setup(settings, object, error);
}

bool app_settings_read(AppSettings* settings, const char* path, Error* error) {
  forget(settings);
  if (!file_is_there(path)) return true;
  FileBytes file;
  file_read(path, MOST_BYTES, &file);
  cJSON* object = cJSON_ParseWithLength((const char*)file.bytes, file.size);
  const bool is_read = take_all(settings, object, error);
  if (!is_read) {
    char aside[PATH_SIZE + sizeof ".unread"];
    (void)snprintf(aside, sizeof aside, "%s.unread", path);
    (void)rename(path, aside);
    fail(error,
         "the saved settings are damaged, or from a later Forebeat, so check everything in "
         "Setup. The old ones are kept as %.250s",
         aside);
    forget(settings);
  }
  cJSON_Delete(object);
  free(file.bytes);
  return is_read;
}

char* app_settings_print(const AppSettings* settings) {
  cJSON* object = cJSON_CreateObject();
  cJSON_AddNumberToObject(object, "version", SETTINGS_VERSION);
  cJSON_AddStringToObject(object, "list", settings->player.list);
  cJSON_AddNumberToObject(object, "song", settings->player.song + 1);
  cJSON_AddStringToObject(object, "song_title", settings->song_title);
  cJSON_AddStringToObject(object, "given_list", settings->given_list);
  cJSON* keys = cJSON_AddObjectToObject(object, "keys");
  for (Access access = 0; access < ACCESSES; access++) {
    cJSON_AddStringToObject(keys, access_name(access), settings->keys.of[access]);
  }
  cJSON_AddBoolToObject(object, "was_interrupted", settings->was_interrupted);
  app_settings_describe_setup(settings, object);
  cJSON_DeleteItemFromObjectCaseSensitive(object, "speakers");
  cJSON* found = cJSON_AddObjectToObject(object, "found_ports");
  for (OutputRole role = 0; role < OUTPUT_ROLES; role++) {
    const char* port = settings->player.rig.outputs.found.of[role];
    if (*port) cJSON_AddStringToObject(found, output_role_key(role), port);
  }
  char* text = cJSON_Print(object);
  cJSON_Delete(object);
  return text;
}
