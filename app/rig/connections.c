#include "app/rig/connections.h"

#include <errno.h>

#include "app/rig/devices.h"
#include "base/text.h"
#include "host-test/complain.h"

static void note_port(jack_port_id_t port, int registered, void* data) {
  (void)port;
  Connections* connections = data;
  if (!registered) connections->pulled = true;
  connections->changed = true;
}

static bool is_audio(const char* type) { return !strcmp(type, JACK_DEFAULT_AUDIO_TYPE); }

bool connections_init(Connections* connections, jack_client_t* client, const RigOptions* options,
                      Say say) {
  connections->client = client;
  connections->options = options;
  connections->say = say;
  if (options->outputs) connections->output_ports = *options->outputs;
  return !jack_set_port_registration_callback(client, note_port, connections);
}

static const List* names_for(const Connections* connections, ClientPort own) {
  const RigOptions* options = connections->options;
  const List* const lists[] = {&options->sources, &options->microphones, &options->destinations};
  return lists[own];
}

static jack_port_t* named_port(Connections* connections, ClientPort own, int number) {
  const unsigned long direction = own == CLIENT_MIDI_OUT ? JackPortIsInput : JackPortIsOutput;
  return device_find(connections->client, names_for(connections, own)->items[number], direction,
                     connections->devices[own][number], PORT_NAME_SIZE);
}

// Gives the name of any that is not there in `absent`.
static Ports named_ports(Connections* connections, ClientPort own, const char** absent) {
  const List* names = names_for(connections, own);
  Ports ports = {0};
  for (int i = 0; i < names->count; i++) {
    jack_port_t* port = named_port(connections, own, i);
    if (port) ports.at[ports.count++] = port;
    if (!port) *absent = names->items[i];
  }
  return ports;
}

static bool holds(const ConnectionList* list, const Connection* connection) {
  for (const Connection* each = list->at; each < list->at + list->count; each++) {
    if (each->own == connection->own && !strcmp(each->other, connection->other)) return true;
  }
  return false;
}

static void want(Connections* connections, ClientPort own, const jack_port_t* port) {
  ConnectionList* wanted = &connections->wanted;
  if (!connections->ours[own] || wanted->count == MOST_CONNECTIONS) return;
  Connection* connection = &wanted->at[wanted->count++];
  connection->own = own;
  text_copy(connection->other, PORT_NAME_SIZE, jack_port_name(port));
}

static bool is_free_to_choose(const Connections* connections, ClientPort own) {
  return connections->options->automatic && !names_for(connections, own)->count;
}

// Returns the name of a kit or microphone that is missing, or NULL.
static const char* want_inputs(Connections* connections) {
  jack_client_t* client = connections->client;
  const char* gone = auto_connect_know_kit(client, &connections->kit);
  const bool chooses_kit = is_free_to_choose(connections, CLIENT_MIDI_IN);
  const char* absent = chooses_kit ? gone : NULL;
  const Ports kit = chooses_kit ? auto_connect_kit(client, &connections->kit)
                                : named_ports(connections, CLIENT_MIDI_IN, &absent);
  const Ports microphones = is_free_to_choose(connections, CLIENT_MIC_IN)
                                ? auto_connect_microphone(client, &connections->kit)
                                : named_ports(connections, CLIENT_MIC_IN, &absent);
  for (int i = 0; i < kit.count; i++) want(connections, CLIENT_MIDI_IN, kit.at[i]);
  for (int i = 0; i < microphones.count; i++) want(connections, CLIENT_MIC_IN, microphones.at[i]);
  return absent;
}

static void want_pedal(Connections* connections, const char* name) {
  const jack_port_t* port = device_find(connections->client, name, JackPortIsOutput,
                                        (char[PORT_NAME_SIZE]){0}, PORT_NAME_SIZE);
  if (port) want(connections, CLIENT_MIDI_IN, port);
  if (!port) text_copy(connections->wiring.missing_pedal, PORT_NAME_SIZE, name);
}

static void want_pedals(Connections* connections) {
  const List* pedals = &connections->options->pedals;
  Wiring* wiring = &connections->wiring;
  *wiring->missing_pedal = '\0';
  for (int i = 0; i < pedals->count; i++) want_pedal(connections, pedals->items[i]);
  if (*wiring->taught_pedal) want_pedal(connections, wiring->taught_pedal);
  const Ports others =
      connections->is_teaching ? auto_connect_pedals(connections->client) : (Ports){0};
  for (int i = 0; i < others.count; i++) want(connections, CLIENT_MIDI_IN, others.at[i]);
}

static const char* role_of(const Connections* connections, ClientPort own) {
  static const char* const NAMES[] = {"Kit", "Microphone", "MIDI out"};
  return own < CLIENT_AUDIO_OUT
             ? NAMES[own]
             : output_role_name(output_role(connections->outputs, (int)(own - CLIENT_AUDIO_OUT)));
}

// The named ports that are not for MIDI become the choice of outputs. Returns false if there are
// too many.
static bool want_destinations(Connections* connections) {
  const List* names = &connections->options->destinations;
  PortType* types = connections->destination_types;
  for (int i = 0; i < names->count; i++) {
    const jack_port_t* port = named_port(connections, CLIENT_MIDI_OUT, i);
    if (!port) continue;
    const bool is_for_sound = connections->ours[CLIENT_AUDIO_OUT] && is_audio(jack_port_type(port));
    types[i] = is_for_sound ? PORT_AUDIO : PORT_MIDI;
    if (!is_for_sound) want(connections, CLIENT_MIDI_OUT, port);
  }
  List audio;
  output_ports_pick_audio(names, types, connections->outputs, &audio);
  return (!audio.count && connections->options->outputs) ||
         output_ports_take_in_turn(&connections->output_ports, connections->outputs, &audio);
}

static bool is_for_ears(const Connections* connections, int output) {
  return output_is_for_ears(output_role(connections->outputs, output));
}

// By our own plan, even while that port is still being connected; or by someone's hand.
static bool has_hall_or_stem(const Connections* connections, const List* plan,
                             const jack_port_t* port) {
  for (int i = 0; i < outputs_count(connections->outputs); i++) {
    if (is_for_ears(connections, i)) continue;
    for (int n = 0; n < plan[i].count; n++) {
      if (jack_port_by_name(connections->client, plan[i].items[n]) == port) return true;
    }
    Connection hall = {.own = (ClientPort)(CLIENT_AUDIO_OUT + i)};
    text_copy(hall.other, PORT_NAME_SIZE, jack_port_name(port));
    if (jack_port_connected_to(connections->ours[hall.own], hall.other) &&
        !holds(&connections->made, &hall)) {
      return true;
    }
  }
  return false;
}

static OutputState want_output(Connections* connections, const List* plan, int output,
                               const char* name) {
  if (!strcmp(name, NO_PORT)) return OUTPUT_UNWANTED;
  const jack_port_t* port = jack_port_by_name(connections->client, name);
  if (!port) return OUTPUT_MISSING;
  if (is_for_ears(connections, output) && has_hall_or_stem(connections, plan, port)) {
    return OUTPUT_SHARED;
  }
  want(connections, (ClientPort)(CLIENT_AUDIO_OUT + output), port);
  return OUTPUT_CONNECTED;
}

static void want_outputs(Connections* connections) {
  const bool automatic = connections->options->automatic;
  const List hardware = auto_connect_speakers(connections->client);
  Wiring* wiring = &connections->wiring;
  List plan[MOST_OUTPUTS];
  output_ports_plan(&connections->output_ports, connections->outputs, automatic ? &hardware : NULL,
                    plan);
  wiring->found = connections->output_ports.found;
  memset(wiring->outputs, 0, sizeof wiring->outputs);
  for (int i = 0; i < outputs_count(connections->outputs); i++) {
    if (!plan[i].count) wiring->outputs[i].state = automatic ? OUTPUT_PORTLESS : OUTPUT_UNWANTED;
    for (int n = 0; n < plan[i].count; n++) {
      const OutputState state = want_output(connections, plan, i, plan[i].items[n]);
      if (n && state == OUTPUT_CONNECTED) continue;
      wiring->outputs[i].state = state;
      text_copy(wiring->outputs[i].port, PORT_NAME_SIZE, plan[i].items[n]);
    }
  }
}

// Returns false if too many ports are named.
static bool plan(Connections* connections) {
  char* missing = connections->wiring.missing_kit;
  connections->wanted.count = 0;
  const char* absent = want_inputs(connections);
  *missing = '\0';
  if (absent) {
    (void)snprintf(missing, sizeof connections->wiring.missing_kit,
                   "%.*s is missing. Forebeat waits for it to be plugged in", PORT_NAME_SIZE,
                   absent);
  }
  want_pedals(connections);
  const bool fits = want_destinations(connections);
  if (connections->ours[CLIENT_AUDIO_OUT]) want_outputs(connections);
  return fits;
}

static bool apply(const Connections* connections, const Connection* connection,
                  int (*action)(jack_client_t*, const char*, const char*)) {
  const char* ours = jack_port_name(connections->ours[connection->own]);
  const bool inward = client_port_is_input(connection->own);
  const int error = action(connections->client, inward ? connection->other : ours,
                           inward ? ours : connection->other);
  return !error || error == EEXIST;
}

static void drop_unwanted(Connections* connections, bool pulled) {
  ConnectionList* made = &connections->made;
  int kept = 0;
  for (const Connection* connection = made->at; connection < made->at + made->count; connection++) {
    const bool undone =
        !jack_port_connected_to(connections->ours[connection->own], connection->other);
    if (holds(&connections->wanted, connection) && !(pulled && undone)) {
      made->at[kept++] = *connection;
      continue;
    }
    if (!undone) apply(connections, connection, jack_disconnect);
    connections->say("%s: no longer %s", role_of(connections, connection->own), connection->other);
  }
  made->count = kept;
}

static void say_connected(const Connections* connections, const Connection* connection) {
  char device[PORT_NAME_SIZE] = "";
  const jack_port_t* port = jack_port_by_name(connections->client, connection->other);
  if (port) device_name(port, device, sizeof device);
  const bool tells_more = strncmp(device, connection->other, strcspn(device, ":")) != 0;
  connections->say(tells_more ? "%s: %s (%s)" : "%s: %s", role_of(connections, connection->own),
                   connection->other, device);
}

// Returns the last that could not be made, or NULL.
static const Connection* make_wanted(Connections* connections, bool aloud) {
  const Connection* failed = NULL;
  for (const Connection* connection = connections->wanted.at;
       connection < connections->wanted.at + connections->wanted.count; connection++) {
    if (holds(&connections->made, connection)) continue;
    if (!apply(connections, connection, jack_connect)) {
      failed = connection;
      continue;
    }
    connections->made.at[connections->made.count++] = *connection;
    if (aloud) say_connected(connections, connection);
  }
  return failed;
}

// A box is often switched on before the kit is.
static bool check_names(Connections* connections) {
  for (ClientPort own = 0; (int)own < NAMED_PORTS; own++) {
    const List* names = names_for(connections, own);
    if (names->count && !connections->ours[own]) {
      return complain("--mic needs Forebeat Stage, which was left out of this build");
    }
    for (const char* const* name = names->items; name < names->items + names->count; name++) {
      if (named_port(connections, own, (int)(name - names->items))) continue;
      if (!connections->options->automatic) {
        return complain("JACK has no port \"%s\"; jack_lsp lists them", *name);
      }
      connections->say("Waiting for %s", *name);
    }
  }
  return true;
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
    connections->say("Kit: no MIDI yet. One that is plugged in is found, if jackd has `-X seq`");
  }
  const ClientPort right = (ClientPort)(CLIENT_AUDIO_OUT + 1);
  if (connections->ours[right] && !is_connected(connections, right)) {
    connections->say("Sound: no sound card yet");
  }
}

// What is sent there would be lost.
static void say_what_is_left_over(const Connections* connections) {
  const int outputs = outputs_count(connections->outputs);
  for (int i = 0; i < outputs; i++) {
    if (connections->wiring.outputs[i].state != OUTPUT_SHARED) continue;
    connections->say("%s: not %s, which has the hall or a stem",
                     role_of(connections, (ClientPort)(CLIENT_AUDIO_OUT + i)),
                     connections->wiring.outputs[i].port);
  }
  int connected = 1;
  while (connected < outputs &&
         is_connected(connections, (ClientPort)(CLIENT_AUDIO_OUT + connected))) {
    connected++;
  }
  if (connected > 1 && connected < outputs) {
    connections->say(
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

bool connections_connect(Connections* connections, const JackHost* jack) {
  connections->ours = jack->ports;
  connections->outputs = host_outputs(jack->host);
  if (!check_names(connections)) return false;
  if (connections->options->may_have_moved) {
    const List hardware = auto_connect_speakers(connections->client);
    output_ports_forget_if_moved(&connections->output_ports, connections->outputs, &hardware);
  }
  if (!plan(connections)) return complain("an output can have up to %d ports", MOST_CHOSEN);
  const Connection* failed = make_wanted(connections, connections->options->automatic);
  if (connections->options->automatic) say_what_is_missing(connections);
  say_what_is_left_over(connections);
  return !failed ||
         complain("cannot connect \"%s\": it must be %s", failed->other, partner_of(failed->own));
}

static void update(Connections* connections) {
  const char* missing = connections->wiring.missing_kit;
  const bool pulled = atomic_exchange(&connections->pulled, false);
  const bool was_missing = *missing;
  plan(connections);
  drop_unwanted(connections, pulled);
  if (*missing && !was_missing) connections->say("%s", missing);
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
  const char* pedal = pedal_search_end(&connections->search, &was_note);
  const bool is_any_input_kit = !kit->count && !connections->kit.count;
  if (!pedal || list_find(kit, pedal) >= 0 || (is_any_input_kit && was_note)) return;
  text_copy(connections->wiring.taught_pedal, PORT_NAME_SIZE, pedal);
}

void connections_teach(Connections* connections, bool is_teaching) {
  if (is_teaching == connections->is_teaching || !connections->options->automatic) return;
  connections->is_teaching = is_teaching;
  if (is_teaching) {
    const Ports others = auto_connect_pedals(connections->client);
    pedal_search_start(&connections->search, connections->options, &others);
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
