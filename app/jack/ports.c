#include "app/jack/ports.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"

enum { NAME_ROOM = 1024 };

static const JackClient* jack;

void jack_ports_use(const JackClient* client) { jack = client; }

static const jack_port_t* as_jack(const DevicePort* port) { return (const jack_port_t*)port; }

const DevicePort* port_find(const char* name) {
  return (const DevicePort*)jack_port_by_name(jack->client, name);
}

const char* port_name(const DevicePort* port) { return jack_port_name(as_jack(port)); }

bool port_is_audio(const DevicePort* port) {
  return !strcmp(jack_port_type(as_jack(port)), JACK_DEFAULT_AUDIO_TYPE);
}

static const char** names_of_ports(const char* type, bool inward) {
  return jack_get_ports(jack->client, NULL, type, inward ? JackPortIsOutput : JackPortIsInput);
}

Ports ports_list(DeviceKind kind, bool of_hardware) {
  const char** names =
      names_of_ports(device_kind_is_midi(kind) ? JACK_DEFAULT_MIDI_TYPE : JACK_DEFAULT_AUDIO_TYPE,
                     device_kind_is_inward(kind));
  Ports ports = {0};
  for (const char** name = names; name && *name && ports.count < MOST_REPEATS; name++) {
    const DevicePort* port = port_find(*name);
    if (port && !jack_port_is_mine(jack->client, as_jack(port)) &&
        of_hardware == !!(jack_port_flags(as_jack(port)) & JackPortIsPhysical)) {
      ports.at[ports.count++] = port;
    }
  }
  jack_free((void*)names);
  return ports;
}

typedef struct {
  int count;
  char at[3][NAME_ROOM];  // its own name, then its aliases
} Names;

static Names names_of(const DevicePort* port) {
  Names names = {0};
  (void)snprintf(names.at[0], NAME_ROOM, "%s", port_name(port));
  const bool fits = jack_port_name_size() <= NAME_ROOM;
  const int aliases =
      fits ? jack_port_get_aliases(as_jack(port), (char*[]){names.at[1], names.at[2]}) : 0;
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
void device_name(const DevicePort* port, char name[PORT_NAME_SIZE]) {
  const Names names = names_of(port);
  const bool numbered = !strncmp(names.at[0], "system", strlen("system"));
  const char* from = names.at[numbered ? names.count - 1 : 0];
  size_t length = 0;
  while (*(from = past_numbering(from)) && length + 1 < PORT_NAME_SIZE) name[length++] = *from++;
  name[length] = '\0';
}

static bool is_device(const DevicePort* port, const char* device) {
  char name[PORT_NAME_SIZE];
  if (port) device_name(port, name);
  return port && !strcmp(name, device);
}

const DevicePort* device_find(const char* name, bool inward, char device[PORT_NAME_SIZE]) {
  const DevicePort* found = port_find(name);
  if (found && !*device) device_name(found, device);
  const char* wanted = *device ? device : name;
  const char** names = names_of_ports(NULL, inward);
  for (const char** each = names; each && *each && !is_device(found, wanted); each++) {
    const DevicePort* port = port_find(*each);
    if (is_device(port, wanted)) found = port;
  }
  jack_free((void*)names);
  return found;
}

bool port_has_name_that(const DevicePort* port, bool (*fits)(const char* name)) {
  const Names names = names_of(port);
  for (int i = 0; i < names.count; i++) {
    if (fits(names.at[i])) return true;
  }
  return false;
}

bool ports_have_own(ClientPort own) { return jack->ports[own] != NULL; }

bool port_is_connected(ClientPort own, const char* other) {
  return jack_port_connected_to(jack->ports[own], other);
}

bool port_set_connected(ClientPort own, const char* other, bool is_connected) {
  const char* ours = jack_port_name(jack->ports[own]);
  const bool inward = client_port_is_input(own);
  const int error = (is_connected ? jack_connect : jack_disconnect)(
      jack->client, inward ? other : ours, inward ? ours : other);
  return !error || error == EEXIST;
}
