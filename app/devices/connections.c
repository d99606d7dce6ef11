#include "app/devices/connections.h"

#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "system/wall_clock.h"

static const double JUST_NOW_S = 2;  // even a busy machine has said by then that it learned a press

void connections_note_port(Connections* connections, bool is_there) {
  if (!is_there) connections->pulled = true;
  connections->changed = true;
}

void connections_init(Connections* connections, const RigOptions* options, Log log) {
  connections->options = options;
  connections->log = log;
  if (options->outputs) connections->output_ports = *options->outputs;
}

static const char* role_of(const Connections* connections, ClientPort own) {
  static const char* const NAMES[] = {"Kit", "Microphone", "MIDI out"};
  return own < CLIENT_AUDIO_OUT
             ? NAMES[own]
             : output_role_name(output_role(connections->outputs, (int)(own - CLIENT_AUDIO_OUT)));
}

static void drop_unwanted(Connections* connections, bool pulled) {
  ConnectionList* made = &connections->made;
  int kept = 0;
  for (const Connection* connection = made->at; connection < made->at + made->count; connection++) {
    const bool undone = !port_is_connected(connection->own, connection->other);
    if (connection_list_holds(&connections->wanted, connection) && !(pulled && undone)) {
      made->at[kept++] = *connection;
      continue;
    }
    if (!undone) port_set_connected(connection->own, connection->other, false);
    log_news(connections->log, "%s: no longer %s", role_of(connections, connection->own),
             connection->other);
  }
  made->count = kept;
}

static void say_connected(const Connections* connections, const Connection* connection) {
  char device[PORT_NAME_SIZE] = "";
  const DevicePort* port = port_find(connection->other);
  if (port) device_name(port, device);
  const bool tells_more = strncmp(device, connection->other, strcspn(device, ":")) != 0;
  log_news(connections->log, tells_more ? "%s: %s (%s)" : "%s: %s",
           role_of(connections, connection->own), connection->other, device);
}

// Returns the last that could not be made, or NULL.
static const Connection* make_wanted(Connections* connections, bool aloud) {
  const Connection* failed = NULL;
  for (const Connection* connection = connections->wanted.at;
       connection < connections->wanted.at + connections->wanted.count; connection++) {
    if (connection_list_holds(&connections->made, connection)) continue;
    if (!port_set_connected(connection->own, connection->other, true)) {
      failed = connection;
      continue;
    }
    connections->made.at[connections->made.count++] = *connection;
    if (aloud) say_connected(connections, connection);
  }
  return failed;
}

// PipeWire reports a connection only a while after it was asked for.
static bool is_connected(const Connections* connections, ClientPort own) {
  const ConnectionList* made = &connections->made;
  for (const Connection* each = made->at; each < made->at + made->count; each++) {
    if (each->own == own) return true;
  }
  return false;
}

static void say_what_is_missing(const Connections* connections) {
  if (!is_connected(connections, CLIENT_MIDI_IN)) {
    log_news(connections->log,
             "Kit: no MIDI yet. One that is plugged in is found, if jackd has `-X seq`");
  }
  const ClientPort right = (ClientPort)(CLIENT_AUDIO_OUT + 1);
  if (ports_have_own(right) && !is_connected(connections, right)) {
    log_news(connections->log, "Sound: no sound card yet");
  }
}

// What is sent there would be lost.
static void say_what_is_left_over(const Connections* connections) {
  const int outputs = outputs_count(connections->outputs);
  for (int i = 0; i < outputs; i++) {
    if (connections->wiring.outputs[i].state != OUTPUT_SHARED) continue;
    log_news(connections->log, "%s: not %s, which has the hall or a stem",
             role_of(connections, (ClientPort)(CLIENT_AUDIO_OUT + i)),
             connections->wiring.outputs[i].port);
  }
  int connected = 1;
  while (connected < outputs &&
         is_connected(connections, (ClientPort)(CLIENT_AUDIO_OUT + connected))) {
    connected++;
  }
  if (connected > 1 && connected < outputs) {
    log_news(
        connections->log,
        "Sound: only %d of the %d outputs are connected. A smaller --outputs brings their stems to "
        "the hall",
        connected, outputs);
  }
}

static const char* partner_of(ClientPort own) {
  return own == CLIENT_MIDI_IN  ? "a MIDI output"
         : own == CLIENT_MIC_IN ? "an audio output"
                                : "an input";
}

bool connections_connect(Connections* connections, Outputs outputs, Error* error) {
  connections->outputs = outputs;
  if (!connection_plan_check_names(connections, error)) return false;
  if (connections->options->may_have_moved) {
    const List hardware = auto_connect_speakers();
    output_ports_forget_if_moved(&connections->output_ports, connections->outputs, &hardware);
  }
  if (!connection_plan_make(connections)) {
    return fail(error, "an output can have up to %d ports", MOST_CHOSEN);
  }
  const Connection* failed = make_wanted(connections, connections->options->automatic);
  if (connections->options->automatic) say_what_is_missing(connections);
  say_what_is_left_over(connections);
  return !failed || fail(error, "cannot connect \"%s\": it must be %s", failed->other,
                         partner_of(failed->own));
}

static void update(Connections* connections) {
  const char* missing = connections->wiring.missing_kit;
  const bool pulled = atomic_exchange(&connections->pulled, false);
  const bool was_missing = *missing;
  connection_plan_make(connections);
  drop_unwanted(connections, pulled);
  if (*missing && !was_missing) log_news(connections->log, "%s", missing);
  connections->is_due = make_wanted(connections, true) != NULL;  // its client may not be active yet
}

void connections_choose_again(Connections* connections, bool forgets_kit) {
  const OutputPorts* outputs = connections->options->outputs;
  memset(connections->devices, 0, sizeof connections->devices);
  memset(connections->destination_types, 0, sizeof connections->destination_types);
  if (outputs) memcpy(connections->output_ports.chosen, outputs->chosen, sizeof outputs->chosen);
  if (forgets_kit) connections->kit.count = 0;
  *connections->wiring.taught_pedal = '\0';
  connections->pulled = true;
  update(connections);
}

// A note from an input that passes for the kit is from one of its pads.
static void keep_taught_pedal(Connections* connections) {
  const List* kit = &connections->options->sources;
  bool was_note = false;
  const char* pedal = pedal_search_end(wall_now_s() - JUST_NOW_S, &was_note);
  const bool is_any_input_kit = !kit->count && !connections->kit.count;
  if (!pedal || list_find(kit, pedal) >= 0 || (is_any_input_kit && was_note)) return;
  text_copy(connections->wiring.taught_pedal, PORT_NAME_SIZE, pedal);
}

void connections_teach(Connections* connections, bool is_teaching) {
  if (is_teaching == connections->is_teaching || !connections->options->automatic) return;
  connections->is_teaching = is_teaching;
  if (is_teaching) {
    const Ports others = auto_connect_pedals();
    pedal_search_start(&others);
  } else {
    keep_taught_pedal(connections);
  }
  update(connections);
}

// A card's ports come one by one, and each role would keep the first that it was given. So it waits
// for a turn in which nothing has changed.
void connections_update(Connections* connections) {
  if (atomic_exchange(&connections->changed, false)) {
    connections->is_due = true;
  } else if (connections->is_due) {
    update(connections);
  }
}

static void list_port(DeviceKind kind, const DevicePort* port, DeviceList* list) {
  Device* device = &list->at[list->count++];
  device->kind = kind;
  for (ClientPort own = 0; own < CLIENT_PORTS; own++) {
    const bool fits =
        ports_have_own(own) && client_port_is_input(own) == device_kind_is_inward(kind);
    if (fits && port_is_connected(own, port_name(port))) device->ours |= 1U << own;
  }
  text_copy(device->port, sizeof device->port, port_name(port));
  text_copy(device->name, sizeof device->name, device->port);
  if (!port_is_audio(port)) device_name(port, device->name);
}

static void list_ports(bool of_hardware, DeviceList* list) {
  for (DeviceKind kind = 0; kind < DEVICE_KINDS; kind++) {
    const Ports ports = ports_list(kind, of_hardware);
    const int room = min_int(MOST_DEVICES / DEVICE_KINDS, MOST_DEVICES - list->count);
    for (int i = 0; i < min_int(ports.count, room); i++) list_port(kind, ports.at[i], list);
  }
}

void connections_list(const Connections* connections, DeviceList* list) {
  memset(list, 0, sizeof *list);
  list->wiring = connections->wiring;
  list_ports(true, list);
  list_ports(false, list);
}
