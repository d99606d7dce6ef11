#include "app/devices/device_list.h"

#include <string.h>

const char* device_kind_key(DeviceKind kind) {
  static const char* const NAMES[DEVICE_KINDS] = {"kit", "microphone", "midi_out", "speakers"};
  return NAMES[kind];
}

const Device* device_list_find(const DeviceList* list, bool inward, const char* name) {
  for (const Device* device = list->at; device < list->at + list->count; device++) {
    if (device_kind_is_inward(device->kind) != inward) continue;
    if (!strcmp(device->name, name) || !strcmp(device->port, name)) return device;
  }
  return NULL;
}

bool device_list_uses(const DeviceList* list, ClientPort own) {
  for (const Device* device = list->at; device < list->at + list->count; device++) {
    if (device->ours >> own & 1) return true;
  }
  return false;
}
