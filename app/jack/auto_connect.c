#include "app/jack/auto_connect.h"

#include <string.h>

#include "app/jack/port_names.h"

static bool is_anything(const jack_port_t* port) { return port != NULL; }

// Another program's port, or a loop, might bring our own output back to us.
static Ports hardware(jack_client_t* client, const char* type, unsigned long direction,
                      bool (*wanted)(const jack_port_t*), int most) {
  const char** names = jack_get_ports(client, NULL, type, JackPortIsPhysical | direction);
  Ports ports = {0};
  for (const char** name = names; name && *name && ports.count < most; name++) {
    jack_port_t* port = jack_port_by_name(client, *name);
    if (port && !device_is_loop(port) && wanted(port)) ports.at[ports.count++] = port;
  }
  jack_free((void*)names);
  return ports;
}

static Ports modules(jack_client_t* client) {
  return hardware(client, JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, device_is_kit, MOST_REPEATS);
}

// Its place among the known ones, or their count.
static int place_of(const KnownKit* kit, const jack_port_t* port) {
  char name[PORT_NAME_SIZE];
  device_name(port, name, sizeof name);
  int place = 0;
  while (place < kit->count && strcmp(kit->names[place], name) != 0) place++;
  return place;
}

static Ports known_modules(jack_client_t* client, const KnownKit* kit) {
  const Ports all = modules(client);
  Ports known = {0};
  for (int i = 0; i < all.count; i++) {
    if (place_of(kit, all.at[i]) < kit->count) known.at[known.count++] = all.at[i];
  }
  return known;
}

const char* auto_connect_know_kit(jack_client_t* client, KnownKit* kit) {
  if (kit->count && !known_modules(client, kit).count) return kit->names[0];
  const Ports all = modules(client);
  bool is_there[MOST_KNOWN_MODULES] = {false};
  for (int i = 0; i < all.count; i++) {
    const int place = place_of(kit, all.at[i]);
    if (place == MOST_KNOWN_MODULES) continue;
    if (place == kit->count) device_name(all.at[i], kit->names[kit->count++], PORT_NAME_SIZE);
    is_there[place] = true;
  }
  for (int place = 0; place < kit->count; place++) {
    if (!is_there[place]) return kit->names[place];
  }
  return NULL;
}

Ports auto_connect_kit(jack_client_t* client, const KnownKit* kit) {
  if (kit->count) return known_modules(client, kit);
  return hardware(client, JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, is_anything, MOST_REPEATS);
}

Ports auto_connect_microphone(jack_client_t* client, const KnownKit* kit) {
  if (kit->count) return (Ports){0};
  return hardware(client, JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, is_anything, 1);
}

static bool is_no_kit(const jack_port_t* port) { return !device_is_kit(port); }

Ports auto_connect_pedals(jack_client_t* client) {
  return hardware(client, JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, is_no_kit, MOST_REPEATS);
}

List auto_connect_speakers(jack_client_t* client) {
  const Ports ports =
      hardware(client, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, is_anything, MOST_REPEATS);
  List names = {.count = ports.count};
  for (int i = 0; i < ports.count; i++) names.items[i] = jack_port_name(ports.at[i]);
  return names;
}
