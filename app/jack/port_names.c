#include "app/jack/port_names.h"

#include <stdio.h>
#include <string.h>

#include "app/devices/device_names.h"
#include "base/numbers.h"

enum { NAME_ROOM = 1024 };

typedef struct {
  int count;
  char at[3][NAME_ROOM];  // its own name, then its aliases
} Names;

static Names names_of(const jack_port_t* port) {
  Names names = {0};
  (void)snprintf(names.at[0], NAME_ROOM, "%s", jack_port_name(port));
  const bool fits = jack_port_name_size() <= NAME_ROOM;
  const int aliases = fits ? jack_port_get_aliases(port, (char*[]){names.at[1], names.at[2]}) : 0;
  names.count = 1 + clamp_int(aliases, 0, 2);
  return names;
}

// a2jmidid writes ALSA's number for a device as " [24]", and PipeWire a card's as " 2:(".
static const char* past_numbering(const char* text) {
  if (*text != ' ') return text;
  const char* digits = text + 1 + (text[1] == '[');
  const char* end = digits + strspn(digits, "0123456789");
  if (end == digits) return text;
  if (text[1] == '[') return *end == ']' ? end + 1 : text;
  return strncmp(end, ":(", 2) ? text : end;
}

// JACK's own MIDI driver numbers its ports afresh, and has the device only in an alias.
void device_name(const jack_port_t* port, char* name, size_t size) {
  const Names names = names_of(port);
  const bool numbered = !strncmp(names.at[0], "system", strlen("system"));
  const char* from = names.at[numbered ? names.count - 1 : 0];
  size_t length = 0;
  while (*(from = past_numbering(from)) && length + 1 < size) name[length++] = *from++;
  name[length] = '\0';
}

static bool is_device(const jack_port_t* port, const char* device) {
  char name[NAME_ROOM];
  if (port) device_name(port, name, sizeof name);
  return port && !strcmp(name, device);
}

jack_port_t* device_find(jack_client_t* client, const char* name, unsigned long direction,
                         char* device, size_t size) {
  jack_port_t* found = jack_port_by_name(client, name);
  if (found && !*device) device_name(found, device, size);
  const char* wanted = *device ? device : name;
  const char** names = jack_get_ports(client, NULL, NULL, direction);
  for (const char** each = names; each && *each && !is_device(found, wanted); each++) {
    jack_port_t* port = jack_port_by_name(client, *each);
    if (is_device(port, wanted)) found = port;
  }
  jack_free((void*)names);
  return found;
}

static bool has_a_name_that(const jack_port_t* port, bool (*fits)(const char* name)) {
  const Names names = names_of(port);
  for (int i = 0; i < names.count; i++) {
    if (fits(names.at[i])) return true;
  }
  return false;
}

bool device_is_loop(const jack_port_t* port) { return has_a_name_that(port, name_is_of_loop); }
bool device_is_kit(const jack_port_t* port) { return has_a_name_that(port, name_is_of_kit); }
