#include "web/devices/ports.h"

#include <string.h>

#include "base/text.h"
#include "listen/pads.h"
#include "web/devices/audio_thread.h"
#include "web/system/script.h"

static const PageRig* rig;
static unsigned searched;  // a bit for each MIDI input

static struct {
  _Atomic double time_s;
  atomic_bool was_note;
} last_presses[MOST_OF_A_KIND];

static DeviceKind kind_for(ClientPort own) {
  return own < CLIENT_AUDIO_OUT ? (DeviceKind)own : DEVICE_SPEAKER;
}

static unsigned bits_of(Ports ports) {
  unsigned bits = 0;
  for (int i = 0; i < ports.count; i++) bits |= 1U << ports.at[i]->number;
  return bits;
}

// The pads on the screen are heard whichever the kit is.
void page_ports_use(const PageRig* new_rig) {
  rig = new_rig;
  for (ClientPort own = 0; own < CLIENT_PORTS; own++) {
    const unsigned kept = audio_connections[own] & bits_of(ports_list(kind_for(own), true));
    audio_connections[own] = kept | bits_of(ports_list(kind_for(own), false));
  }
}

Ports ports_list(DeviceKind kind, bool of_hardware) {
  Ports ports = {0};
  for (int i = 0; rig && i < rig->count && ports.count < MOST_REPEATS; i++) {
    const PagePort* port = &rig->ports[i];
    if (port->kind == kind && port->is_hardware == of_hardware) ports.at[ports.count++] = port;
  }
  return ports;
}

// A MIDI device's input and output often have one name.
static const PagePort* find(const char* name, bool inward) {
  for (const PagePort* port = rig->ports; port < rig->ports + rig->count; port++) {
    if (device_kind_is_inward(port->kind) == inward && !strcmp(port->name, name)) return port;
  }
  return NULL;
}

const DevicePort* port_find(const char* name) {
  const PagePort* outward = find(name, false);
  return outward ? outward : find(name, true);
}

const char* port_name(const DevicePort* port) { return port->name; }

bool port_is_audio(const DevicePort* port) { return !device_kind_is_midi(port->kind); }

bool port_has_name_that(const DevicePort* port, bool (*fits)(const char* name)) {
  return port->kind != DEVICE_SPEAKER && fits(port->name);
}

void device_name(const DevicePort* port, char name[PORT_NAME_SIZE]) {
  text_copy(name, PORT_NAME_SIZE, port->name);
}

const DevicePort* device_find(const char* name, bool inward, char device[PORT_NAME_SIZE]) {
  text_copy(device, PORT_NAME_SIZE, name);
  return find(name, inward);
}

bool ports_have_own(ClientPort own) { return own < CLIENT_PORTS; }

static unsigned bit_for(ClientPort own, const char* other) {
  const PagePort* port = find(other, client_port_is_input(own));
  return port && port->kind == kind_for(own) ? 1U << port->number : 0;
}

bool port_is_connected(ClientPort own, const char* other) {
  return audio_connections[own] & bit_for(own, other);
}

bool port_set_connected(ClientPort own, const char* other, bool is_connected) {
  const unsigned bit = bit_for(own, other);
  audio_connections[own] =
      is_connected ? audio_connections[own] | bit : audio_connections[own] & ~bit;
  return bit || !is_connected;
}

void pedal_search_start(const Ports* inputs) { searched = bits_of(*inputs); }

const char* pedal_search_end(double since_s, bool* was_note) {
  const Ports inputs = ports_list(DEVICE_KIT, true);
  const char* latest = NULL;
  for (int i = 0; i < inputs.count; i++) {
    const int number = inputs.at[i]->number;
    if (!(searched >> number & 1) || last_presses[number].time_s < since_s) continue;
    since_s = last_presses[number].time_s;
    *was_note = last_presses[number].was_note;
    latest = inputs.at[i]->name;
  }
  return latest;
}

FOR_SCRIPTS void web_give_midi(int input, double time_s, int size, int status, int data1,
                               int data2) {
  const TimedMessage timed = {
      fmin(time_s, wall_now_s()), (uint8_t)size, {(uint8_t)status, (uint8_t)data1, (uint8_t)data2}};
  if (input >= MOST_OF_A_KIND || !(audio_connections[CLIENT_MIDI_IN] >> input & 1)) return;
  const Message message = message_parse(timed.bytes, timed.size);
  if (pads_is_press(message)) {
    last_presses[input].was_note = is_note(message);
    last_presses[input].time_s = timed.time_s;
  }
  audio_thread_give_midi(timed);
}
