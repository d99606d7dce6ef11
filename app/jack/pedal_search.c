#include "app/jack/pedal_search.h"

#include <jack/midiport.h>
#include <stdatomic.h>
#include <stdio.h>

#include "app/devices/ports.h"
#include "app/jack/jack_server.h"
#include "base/numbers.h"
#include "listen/pads.h"
#include "system/wall_clock.h"

enum { MOST_SEARCHED = 16 };

static struct {
  const char* server;
  jack_client_t* client;  // NULL while there is no search
  int count;
  struct {
    jack_port_t* port;
    char device[PORT_NAME_SIZE];
    _Atomic double pressed_s;
    atomic_bool was_note;
  } inputs[MOST_SEARCHED];
} search;

void pedal_search_use(const char* server) { search.server = server; }

static int listen_apart(jack_nframes_t frames, void* data) {
  (void)data;
  for (int input = 0; input < search.count; input++) {
    void* buffer = jack_port_get_buffer(search.inputs[input].port, frames);
    jack_midi_event_t event;
    for (uint32_t i = 0;
         i < jack_midi_get_event_count(buffer) && !jack_midi_event_get(&event, buffer, i); i++) {
      const Message message = message_parse(event.buffer, event.size);
      if (!pads_is_press(message)) continue;
      search.inputs[input].was_note = is_note(message);
      search.inputs[input].pressed_s = wall_now_s();
    }
  }
  return 0;
}

void pedal_search_start(const Ports* inputs) {
  search.count = 0;
  search.client = inputs->count ? server_open("forebeat-learn", search.server, NULL) : NULL;
  if (!search.client) return;
  for (int i = 0; i < min_int(inputs->count, MOST_SEARCHED); i++, search.count++) {
    char name[16];
    (void)snprintf(name, sizeof name, "in_%d", i + 1);
    search.inputs[i].port =
        jack_port_register(search.client, name, JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
    if (!search.inputs[i].port) break;
    search.inputs[i].pressed_s = 0;
    device_name(inputs->at[i], search.inputs[i].device);
  }
  if (jack_set_process_callback(search.client, listen_apart, NULL) ||
      jack_activate(search.client)) {
    return;
  }
  for (int i = 0; i < search.count; i++) {
    jack_connect(search.client, port_name(inputs->at[i]), jack_port_name(search.inputs[i].port));
  }
}

const char* pedal_search_end(double since_s, bool* was_note) {
  if (!search.client) return NULL;
  const char* latest = NULL;
  double latest_s = since_s;
  for (int i = 0; i < search.count; i++) {
    if (search.inputs[i].pressed_s < latest_s) continue;
    latest_s = search.inputs[i].pressed_s;
    latest = search.inputs[i].device;
    *was_note = search.inputs[i].was_note;
  }
  jack_client_close(search.client);
  search.client = NULL;
  return latest;
}
