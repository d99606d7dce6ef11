#include "app/rig/auto_connect.h"

#include "app/rig/devices.h"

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

Ports auto_connect_kit(jack_client_t* client) {
  const Ports named = modules(client);
  if (named.count) return named;
  return hardware(client, JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, is_anything, MOST_REPEATS);
}

Ports auto_connect_microphone(jack_client_t* client) {
  if (modules(client).count) return (Ports){0};
  return hardware(client, JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, is_anything, 1);
}

Ports auto_connect_speakers(jack_client_t* client, int count) {
  return hardware(client, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, is_anything, count);
}
