#include "app/rig/connections.h"

#include <errno.h>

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

static void want(Connections* connections, ClientPort own, const jack_port_t* port) {
  if (!connections->ours[own]) return;
  Connection* connection = &connections->wanted.at[connections->wanted.count++];
  connection->own = own;
  (void)snprintf(connection->other, PORT_NAME_SIZE, "%s", jack_port_name(port));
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

static const char* role_of(const Connections* connections, ClientPort own) {
  if (connections->outputs != OUTPUTS_SPLIT || own < CLIENT_AUDIO_OUT) return ROLE_NAMES[own];
  return own == CLIENT_AUDIO_OUT ? "Ears" : "Hall";
}

// Audio ports get the outputs in turn, and a single one gets the hall.
static void want_outputs(Connections* connections) {
  const Ports named = named_ports(connections, CLIENT_MIDI_OUT, &(const char*){NULL});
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
  const char* absent = want_inputs(connections);
  *connections->missing = '\0';
  if (absent) {
    (void)snprintf(connections->missing, sizeof connections->missing,
                   "%.*s is missing. Forebeat waits for it to be plugged in", PORT_NAME_SIZE,
                   absent);
  }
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
  plan(connections);
  const Connection* failed = make_wanted(connections, connections->options->automatic);
  if (connections->options->automatic) say_what_is_missing(connections);
  say_what_is_left_over(connections);
  return !failed ||
         complain("cannot connect \"%s\": it must be %s", failed->other, partner_of(failed->own));
}

void connections_forget(Connections* connections) {
  memset(connections->devices, 0, sizeof connections->devices);
  connections->kit.count = 0;
  connections->changed = connections->pulled = true;
}

void connections_update(Connections* connections) {
  if (!atomic_exchange(&connections->changed, false)) return;
  const bool pulled = atomic_exchange(&connections->pulled, false);
  const bool was_missing = *connections->missing;
  plan(connections);
  drop_unwanted(connections, pulled);
  if (*connections->missing && !was_missing) connections->say("%s", connections->missing);
  if (make_wanted(connections, true)) {
    connections->changed = true;  // its client may not be active yet
  }
}
