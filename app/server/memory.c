#include "app/server/memory.h"

#include <stdlib.h>

#include "app/rig/system/disk.h"
#include "base/file.h"
#include "base/text.h"
#include "host-test/safe_file.h"
#include "setlist/set_list.h"

enum { MEMORY_VERSION = 1, MOST_BYTES = 1 << 20 };

bool control_is_remembered(int control) {
  const Control* each = &CONTROLS[control];
  return control_is_input(control) && each->group != GROUP_COMMANDS && each->kind != KIND_TRIGGER &&
         strcmp(each->symbol, "freewheel") != 0;
}

const char* device_kind_name(DeviceKind kind) {
  static const char* const NAMES[DEVICE_KINDS] = {"kit", "microphone", "midi_out", "speakers"};
  return NAMES[kind];
}

void memory_describe_setup(const Memory* memory, cJSON* object) {
  const PlayerSettings* player = &memory->player;
  for (DeviceKind kind = 0; kind < DEVICE_KINDS; kind++) {
    cJSON* names = cJSON_AddArrayToObject(object, device_kind_name(kind));
    const ChosenPorts* ports = &player->rig.ports[kind];
    for (int i = 0; i < ports->count; i++) {
      cJSON_AddItemToArray(names, cJSON_CreateString(ports->at[i]));
    }
  }
  cJSON_AddBoolToObject(object, "link", player->rig.link);
  cJSON_AddBoolToObject(object, "timebase", player->rig.timebase);
  cJSON_AddStringToObject(object, "pads", player->pads);
  cJSON_AddStringToObject(object, "osc_host", player->osc_host);
  cJSON_AddNumberToObject(object, "osc_in_port", memory->osc_in_port);
  cJSON* controls = cJSON_AddObjectToObject(object, "controls");
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (control_is_remembered(i)) {
      json_add_number(controls, CONTROLS[i].symbol, player->controls[i], 4);
    }
  }
}

static bool take_ports(const cJSON* names, ChosenPorts* ports) {
  if (!cJSON_IsArray(names) || cJSON_GetArraySize(names) > MOST_CHOSEN) {
    return complain("%s must be a list of up to %d ports", names->string, MOST_CHOSEN);
  }
  *ports = (ChosenPorts){0};
  for (const cJSON* name = names->child; name; name = name->next) {
    if (!json_read_text(name, "a port", ports->at[ports->count++], PORT_NAME_SIZE)) return false;
  }
  return true;
}

static bool take_field(Memory* memory, const cJSON* field) {
  PlayerSettings* player = &memory->player;
  const char* name = field->string;
  for (DeviceKind kind = 0; kind < DEVICE_KINDS; kind++) {
    if (!strcmp(name, device_kind_name(kind))) return take_ports(field, &player->rig.ports[kind]);
  }
  if (!strcmp(name, "link")) return json_read_bool(field, name, &player->rig.link);
  if (!strcmp(name, "timebase")) return json_read_bool(field, name, &player->rig.timebase);
  if (!strcmp(name, "osc_host")) return json_read_text(field, name, player->osc_host, HOST_SIZE);
  if (!strcmp(name, "osc_in_port")) {
    return json_read_whole(field, name, 0, UINT16_MAX, &memory->osc_in_port);
  }
  if (strcmp(name, "pads") != 0) return true;
  return json_read_text(field, name, player->pads, PADS_TEXT_SIZE) &&
         (pads_parse(&(PadMap){0}, player->pads) ||
          complain("pads must read like \"stop=note48 go=cc64\""));
}

bool memory_take_setup(Memory* memory, const cJSON* object) {
  if (!cJSON_IsObject(object)) return complain("the setup must be an object");
  for (const cJSON* field = object->child; field; field = field->next) {
    if (!take_field(memory, field)) return false;
  }
  return true;
}

void memory_know_ports(Memory* memory, const DeviceList* devices) {
  ChosenPorts* chosen = memory->player.rig.ports;
  ChosenPorts known[DEVICE_KINDS] = {0};
  for (DeviceKind kind = 0; kind < DEVICE_KINDS; kind++) {
    for (int i = 0; i < chosen[kind].count; i++) {
      const Device* device =
          device_list_find(devices, device_kind_is_inward(kind), chosen[kind].at[i]);
      ChosenPorts* to = &known[device ? device->kind : kind];
      if (to->count == MOST_CHOSEN) continue;
      text_copy(to->at[to->count++], PORT_NAME_SIZE, device ? device->name : chosen[kind].at[i]);
    }
  }
  memcpy(chosen, known, sizeof known);
}

// As the preset `backing`.
static void forget(Memory* memory) {
  memset(memory, 0, sizeof *memory);
  float* controls = memory->player.controls;
  for (int i = 0; i < CONTROL_COUNT; i++) controls[i] = CONTROLS[i].initial;
  controls[control_find("player")] = PLAYER_BACKING;
  controls[control_find("anchor")] = 1;
}

static void take_text(const cJSON* object, const char* name, char* text, size_t room) {
  const char* given = cJSON_GetStringValue(json_get(object, name));
  text_copy(text, room, given ? given : "");
}

static bool take_all(Memory* memory, const cJSON* object) {
  PlayerSettings* player = &memory->player;
  if (cJSON_GetNumberValue(json_get(object, "version")) != MEMORY_VERSION) return false;
  for (int i = 0; i < CONTROL_COUNT; i++) {
    const cJSON* value = json_get(json_get(object, "controls"), CONTROLS[i].symbol);
    if (!cJSON_IsNumber(value) || !control_is_remembered(i)) continue;
    player->controls[i] = control_limit(&CONTROLS[i], (float)clamp(value->valuedouble, -1e9, 1e9));
  }
  take_text(object, "list", player->list, PATH_SIZE);
  take_text(object, "given_list", memory->given_list, PATH_SIZE);
  take_text(object, "song_title", memory->song_title, NAME_SIZE);
  player->song = (int)clamp(cJSON_GetNumberValue(json_get(object, "song")) - 1, 0, MOST_SONGS - 1);
  for (Access access = 0; access < ACCESSES; access++) {
    take_text(json_get(object, "keys"), access_name(access), memory->keys.of[access], KEY_SIZE);
  }
  return memory_take_setup(memory, object);
}

void memory_read(Memory* memory, const char* path) {
  forget(memory);
  if (!file_is_there(path)) return;
  FileBytes file;
  file_read(path, MOST_BYTES, &file);
  cJSON* object = cJSON_ParseWithLength((const char*)file.bytes, file.size);
  if (!take_all(memory, object)) {
    char aside[PATH_SIZE + sizeof ".unread"];
    (void)snprintf(aside, sizeof aside, "%s.unread", path);
    (void)rename(path, aside);
    complain(
        "the settings are damaged, or from a later Forebeat, so the defaults are used. They are "
        "kept as %s",
        aside);
    forget(memory);
  }
  cJSON_Delete(object);
  free(file.bytes);
}

bool memory_write(const Memory* memory, const char* path) {
  cJSON* object = cJSON_CreateObject();
  cJSON_AddNumberToObject(object, "version", MEMORY_VERSION);
  cJSON_AddStringToObject(object, "list", memory->player.list);
  cJSON_AddNumberToObject(object, "song", memory->player.song + 1);
  cJSON_AddStringToObject(object, "song_title", memory->song_title);
  cJSON_AddStringToObject(object, "given_list", memory->given_list);
  cJSON* keys = cJSON_AddObjectToObject(object, "keys");
  for (Access access = 0; access < ACCESSES; access++) {
    cJSON_AddStringToObject(keys, access_name(access), memory->keys.of[access]);
  }
  memory_describe_setup(memory, object);
  char* text = cJSON_Print(object);
  cJSON_Delete(object);
  SafeFile safe = {0};
  const bool opened = (text || complain("out of memory")) && disk_make_folder_of(path) &&
                      safe_file_open(&safe, path);
  if (opened) (void)fprintf(safe.file, "%s\n", text);
  free(text);
  return safe_file_close(&safe, opened);
}
