#include "app/jack/port_list.h"

#include <string.h>

#include "app/jack/port_names.h"
#include "base/text.h"

static bool is_midi(DeviceKind kind) { return kind == DEVICE_KIT || kind == DEVICE_MIDI_OUT; }

static void add(const JackClient* jack, DeviceKind kind, const jack_port_t* port,
                DeviceList* list) {
  Device* device = &list->at[list->count];
  device->kind = kind;
  for (int own = 0; own < CLIENT_PORTS; own++) {
    if (jack->ports[own] && jack_port_connected_to(jack->ports[own], jack_port_name(port))) {
      device->ours |= 1U << own;
    }
  }
  text_copy(device->port, sizeof device->port, jack_port_name(port));
  text_copy(device->name, sizeof device->name, device->port);
  if (is_midi(kind)) device_name(port, device->name, sizeof device->name);
  list->count++;
}

static void add_all(const JackClient* jack, DeviceKind kind, bool physical, DeviceList* list) {
  const char** names = jack_get_ports(
      jack->client, NULL, is_midi(kind) ? JACK_DEFAULT_MIDI_TYPE : JACK_DEFAULT_AUDIO_TYPE,
      device_kind_is_inward(kind) ? JackPortIsOutput : JackPortIsInput);
  const int most = min_int(list->count + MOST_DEVICES / DEVICE_KINDS, MOST_DEVICES);
  for (const char** name = names; name && *name && list->count < most; name++) {
    const jack_port_t* port = jack_port_by_name(jack->client, *name);
    if (port && !jack_port_is_mine(jack->client, port) &&
        physical == !!(jack_port_flags(port) & JackPortIsPhysical)) {
      add(jack, kind, port, list);
    }
  }
  jack_free((void*)names);
}

void port_list_make(const JackClient* jack, DeviceList* list) {
  memset(list, 0, sizeof *list);
  for (DeviceKind kind = 0; kind < DEVICE_KINDS; kind++) add_all(jack, kind, true, list);
  for (DeviceKind kind = 0; kind < DEVICE_KINDS; kind++) add_all(jack, kind, false, list);
}
