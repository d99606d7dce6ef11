#include "app/rig/connections.h"

#include <errno.h>

#include "app/rig/auto_connect.h"
#include "app/rig/devices.h"
#include "host-test/complain.h"

static const char* const ROLE_NAMES[CLIENT_PORTS] = {
    "Kit",       "Microphone", "MIDI out", "Left",     "Right",   "Left ear",
    "Right ear", "Output 5",   "Output 6", "Output 7", "Output 8"};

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
  return !jack_set_port_registration_callback(client, note_port, connections);
}

static const List* names_for(const Connections* connections, ClientPort own) {
  const RigOptions* options = connections->options;
  const List* const lists[] = {&options->sources, &options->microphones, &options->destinations};
  return lists[own];
}

static Ports named_ports(Connections* connections, ClientPort own) {
  const List* names = names_for(connections, own);
  Ports ports = {0};
  for (int i = 0; i < names->count; i++) {
    const unsigned long direction = own == CLIENT_MIDI_OUT ? JackPortIsInput : JackPortIsOutput;
    jack_port_t* port = device_find(connections->client, names->items[i], direction,
                                    connections->devices[own][i], PORT_NAME_SIZE);
    if (port) ports.at[ports.count++] = port;
  }
  return ports;
}

static void want(Connections* connections, ClientPort own, const jack_port_t* port) {
  if (!connections->ours[own]) return;
  Connection* connection = &connections->wanted.at[connections->wanted.count++];
  connection->own = own;
  (void)snprintf(connection->other, PORT_NAME_SIZE, "%s", jack_port_name(port));
}

static void want_inputs(Connections* connections, ClientPort own, Ports (*choose)(jack_client_t*)) {
  const bool free_to_choose =
      connections->options->automatic && !names_for(connections, own)->count;
  const Ports ports = free_to_choose ? choose(connections->client) : named_ports(connections, own);
  for (int i = 0; i < ports.count; i++) want(connections, own, ports.at[i]);
}

static const char* role_of(const Connections* connections, ClientPort own) {
  if (connections->outputs != OUTPUTS_SPLIT || own < CLIENT_AUDIO_OUT) return ROLE_NAMES[own];
  return own == CLIENT_AUDIO_OUT ? "Ears" : "Hall";
}

// Audio ports get the outputs in turn, and a single one gets the hall.
static void want_outputs(Connections* connections) {
  const Ports named = named_ports(connections, CLIENT_MIDI_OUT);
  Ports speakers = {0};
  for (int i = 0; i < named.count; i++) {
    if (connections->ours[CLIENT_AUDIO_OUT] && is_audio(jack_port_type(named.at[i]))) {
      speakers.at[speakers.count++] = named.at[i];
    } else {
      want(connections, CLIENT_MIDI_OUT, named.at[i]);
    }
  }
  const int outputs = outputs_count(connections->outputs);
  if (!speakers.count && connections->options->automatic) {
    speakers = auto_connect_speakers(connections->client, outputs);
  }
  const int first = speakers.count == 1 && connections->outputs == OUTPUTS_SPLIT;
  for (int i = first; speakers.count && i < max_int(speakers.count, 2); i++) {
    want(connections, (ClientPort)(CLIENT_AUDIO_OUT + i % outputs),
         speakers.at[i % speakers.count]);
  }
}

static void plan(Connections* connections) {
  connections->wanted.count = 0;
  want_inputs(connections, CLIENT_MIDI_IN, auto_connect_kit);
  want_inputs(connections, CLIENT_MIC_IN, auto_connect_microphone);
  want_outputs(connections);
}

static bool holds(const ConnectionList* list, const Connection* connection) {
  for (const Connection* each = list->at; each < list->at + list->count; each++) {
    if (each->own == connection->own && !strcmp(each->other, connection->other)) return true;
  }
  return false;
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
static bool check_names(const Connections* connections) {
  for (ClientPort own = 0; (int)own < NAMED_PORTS; own++) {
    const List* names = names_for(connections, own);
    if (names->count && !connections->ours[own]) {
      return complain("--mic needs Forebeat Stage, which was left out of this build");
    }
    for (const char* const* name = names->items; name < names->items + names->count; name++) {
      if (jack_port_by_name(connections->client, *name)) continue;
      if (!connections->options->automatic) {
        return complain("JACK has no port \"%s\"; jack_lsp lists them", *name);
      }
      connections->say("Waiting for %s", *name);
    }
  }
  return true;
}

static void say_what_is_missing(const Connections* connections) {
  if (!jack_port_connected(connections->ours[CLIENT_MIDI_IN])) {
    connections->say("Kit: no MIDI yet. One that is plugged in is found, if jackd has `-X seq`");
  }
  if (connections->ours[CLIENT_AUDIO_OUT + 1] &&
      !jack_port_connected(connections->ours[CLIENT_AUDIO_OUT + 1])) {
    connections->say("Sound: no sound card yet");
  }
}

// What is sent there would be lost.
static void say_what_is_left_over(const Connections* connections) {
  ClientPort own = CLIENT_AUDIO_OUT + 1;
  while (own < CLIENT_PORTS && connections->ours[own] &&
         jack_port_connected(connections->ours[own])) {
    own++;
  }
  if (own > CLIENT_AUDIO_OUT + 1 && own < CLIENT_PORTS && connections->ours[own]) {
    connections->say(
        "Sound: only %d of the %d outputs are connected. A smaller --outputs brings their stems to "
        "the hall",
        (int)own - CLIENT_AUDIO_OUT, outputs_count(connections->outputs));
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
  plan(connections);
  const Connection* failed = make_wanted(connections, connections->options->automatic);
  if (connections->options->automatic) say_what_is_missing(connections);
  say_what_is_left_over(connections);
  return !failed ||
         complain("cannot connect \"%s\": it must be %s", failed->other, partner_of(failed->own));
}

void connections_update(Connections* connections) {
  if (!atomic_exchange(&connections->changed, false)) return;
  const bool pulled = atomic_exchange(&connections->pulled, false);
  plan(connections);
  drop_unwanted(connections, pulled);
  if (make_wanted(connections, true)) {
    connections->changed = true;  // its client may not be active yet
  }
}
