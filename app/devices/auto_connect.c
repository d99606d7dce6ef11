#include "app/devices/auto_connect.h"

#include <string.h>

#include "app/devices/device_names.h"

static bool is_kit(const DevicePort* port) { return port_has_name_that(port, name_is_of_kit); }
static bool is_anything(const DevicePort* port) { return port != NULL; }

// Another program's port, or a loop, might bring our own output back to us.
static Ports hardware(DeviceKind kind, bool (*wanted)(const DevicePort*), int most) {
  const Ports all = ports_list(kind, true);
  Ports ports = {0};
  for (int i = 0; i < all.count && ports.count < most; i++) {
    if (!port_has_name_that(all.at[i], name_is_of_loop) && wanted(all.at[i])) {
      ports.at[ports.count++] = all.at[i];
    }
  }
  return ports;
}

static Ports modules(void) { return hardware(DEVICE_KIT, is_kit, MOST_REPEATS); }

// Its place among the known ones, or their count.
static int place_of(const KnownKit* kit, const DevicePort* port) {
  char name[PORT_NAME_SIZE];
  device_name(port, name);
  int place = 0;
  while (place < kit->count && strcmp(kit->names[place], name) != 0) place++;
  return place;
}

static Ports known_modules(const KnownKit* kit) {
  const Ports all = modules();
  Ports known = {0};
  for (int i = 0; i < all.count; i++) {
    if (place_of(kit, all.at[i]) < kit->count) known.at[known.count++] = all.at[i];
  }
  return known;
}

const char* auto_connect_know_kit(KnownKit* kit) {
  if (kit->count && !known_modules(kit).count) return kit->names[0];
  const Ports all = modules();
  bool is_there[MOST_KNOWN_MODULES] = {false};
  for (int i = 0; i < all.count; i++) {
    const int place = place_of(kit, all.at[i]);
    if (place == MOST_KNOWN_MODULES) continue;
    if (place == kit->count) device_name(all.at[i], kit->names[kit->count++]);
    is_there[place] = true;
  }
  for (int place = 0; place < kit->count; place++) {
    if (!is_there[place]) return kit->names[place];
  }
  return NULL;
}

Ports auto_connect_kit(const KnownKit* kit) {
  if (kit->count) return known_modules(kit);
  return hardware(DEVICE_KIT, is_anything, MOST_REPEATS);
}

Ports auto_connect_microphone(const KnownKit* kit) {
  if (kit->count) return (Ports){0};
  return hardware(DEVICE_MICROPHONE, is_anything, 1);
}

static bool is_no_kit(const DevicePort* port) { return !is_kit(port); }

Ports auto_connect_pedals(void) { return hardware(DEVICE_KIT, is_no_kit, MOST_REPEATS); }

List auto_connect_speakers(void) {
  const Ports ports = hardware(DEVICE_SPEAKER, is_anything, MOST_REPEATS);
  List names = {.count = ports.count};
  for (int i = 0; i < ports.count; i++) names.items[i] = port_name(ports.at[i]);
  return names;
}
