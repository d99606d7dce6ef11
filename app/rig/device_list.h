// The JACK ports that a user can choose among, and which of them are in use.
#pragma once

#include "app/rig/auto_connect.h"
#include "host-test/jack_host.h"

typedef enum {
  DEVICE_KIT,
  DEVICE_MICROPHONE,
  DEVICE_MIDI_OUT,
  DEVICE_SPEAKER,
  DEVICE_KINDS
} DeviceKind;

static inline bool device_kind_is_inward(DeviceKind kind) { return kind < DEVICE_MIDI_OUT; }

enum { MOST_DEVICES = 128 };

typedef struct {
  DeviceKind kind;
  unsigned ours;  ///< a bit for each ClientPort that it is connected to
  /// One that finds it again after a restart: for MIDI, without the numbers that change.
  char name[PORT_NAME_SIZE];
  char port[PORT_NAME_SIZE];
} Device;

typedef struct {
  char missing[PORT_NAME_SIZE + 64];  ///< a line that says which kit is; or empty
  int count;
  Device at[MOST_DEVICES];  ///< hardware first
} DeviceList;

void device_list_make(const JackHost* jack, DeviceList* list);

/// Without the room that it does not use.
static inline size_t device_list_size(const DeviceList* list) {
  return offsetof(DeviceList, at) + (size_t)list->count * sizeof(Device);
}

/// By either of its names, among those that send to us or else those that we send to; or NULL.
const Device* device_list_find(const DeviceList* list, bool inward, const char* name);

/// Whether one of our ports is connected to any.
bool device_list_uses(const DeviceList* list, ClientPort own);
