#include "app/rig/connections.h"

#include <errno.h>

#include "app/cli/status_line.h"
#include "app/rig/auto_connect.h"
#include "app/rig/devices.h"
#include "host-test/complain.h"

static const struct {
  const char *port, *type;
  unsigned long flags;
  const char *role, *partner;
} PLAN[SOCKETS] = {
    {"midi_in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, "Kit", "a MIDI output"},
    {"mic_in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, "Microphone", "an audio output"},
    {"midi_out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, "MIDI out", "an input"},
    {"out_l", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, "Left", "an input"},
    {"out_r", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, "Right", "an input"},
    {"out_3", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, "Left ear", "an input"},
    {"out_4", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, "Right ear", "an input"},
    {"out_5", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, "Output 5", "an input"},
    {"out_6", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, "Output 6", "an input"},
    {"out_7", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, "Output 7", "an input"},
    {"out_8", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, "Output 8", "an input"}};

static void note_port(jack_port_id_t port, int registered, void* data) {
  (void)port;
  Cables* cables = data;
  if (!registered) cables->pulled = true;
  cables->changed = true;
}

static bool is_audio(const char* type) { return !strcmp(type, JACK_DEFAULT_AUDIO_TYPE); }

bool cables_init(Cables* cables, jack_client_t* client, const Options* options, const Host* host) {
  cables->client = client;
  cables->options = options;
  cables->outputs = host_outputs(host);
  for (Socket i = 0; (int)i < SOCKET_AUDIO + host->outputs; i++) {
    if (!host->outputs && is_audio(PLAN[i].type)) continue;
    cables->ours[i] = jack_port_register(client, PLAN[i].port, PLAN[i].type, PLAN[i].flags, 0);
    if (!cables->ours[i]) return false;
  }
  return !jack_set_port_registration_callback(client, note_port, cables);
}

static const List* names_for(const Cables* cables, Socket socket) {
  const Options* options = cables->options;
  const List* const lists[] = {&options->sources, &options->microphones, &options->destinations};
  return lists[socket];
}

static Ports named_ports(Cables* cables, Socket socket) {
  const List* names = names_for(cables, socket);
  Ports ports = {0};
  for (int i = 0; i < names->count; i++) {
    const unsigned long direction = socket == SOCKET_OUT ? JackPortIsInput : JackPortIsOutput;
    jack_port_t* port = device_find(cables->client, names->items[i], direction,
                                    cables->devices[socket][i], PORT_NAME_SIZE);
    if (port) ports.at[ports.count++] = port;
  }
  return ports;
}

static void want(Cables* cables, Socket socket, const jack_port_t* port) {
  if (!cables->ours[socket]) return;
  Cable* cable = &cables->wanted.at[cables->wanted.count++];
  cable->socket = socket;
  (void)snprintf(cable->other, PORT_NAME_SIZE, "%s", jack_port_name(port));
}

static void want_inputs(Cables* cables, Socket socket, Ports (*choose)(jack_client_t*)) {
  const bool free_to_choose = cables->options->automatic && !names_for(cables, socket)->count;
  const Ports ports = free_to_choose ? choose(cables->client) : named_ports(cables, socket);
  for (int i = 0; i < ports.count; i++) want(cables, socket, ports.at[i]);
}

static const char* role_of(const Cables* cables, Socket socket) {
  if (cables->outputs != OUTPUTS_SPLIT || socket < SOCKET_AUDIO) return PLAN[socket].role;
  return socket == SOCKET_AUDIO ? "Ears" : "Hall";
}

// Audio ports get the outputs in turn, and a single one gets the hall.
static void want_outputs(Cables* cables) {
  const Ports named = named_ports(cables, SOCKET_OUT);
  Ports speakers = {0};
  for (int i = 0; i < named.count; i++) {
    if (cables->ours[SOCKET_AUDIO] && is_audio(jack_port_type(named.at[i]))) {
      speakers.at[speakers.count++] = named.at[i];
    } else {
      want(cables, SOCKET_OUT, named.at[i]);
    }
  }
  const int outputs = outputs_count(cables->outputs);
  if (!speakers.count && cables->options->automatic) {
    speakers = choose_speakers(cables->client, outputs);
  }
  const int first = speakers.count == 1 && cables->outputs == OUTPUTS_SPLIT;
  for (int i = first; speakers.count && i < max_int(speakers.count, 2); i++) {
    want(cables, (Socket)(SOCKET_AUDIO + i % outputs), speakers.at[i % speakers.count]);
  }
}

static void plan(Cables* cables) {
  cables->wanted.count = 0;
  want_inputs(cables, SOCKET_IN, choose_kit);
  want_inputs(cables, SOCKET_MIC, choose_microphone);
  want_outputs(cables);
}

static bool holds(const Loom* loom, const Cable* cable) {
  for (const Cable* each = loom->at; each < loom->at + loom->count; each++) {
    if (each->socket == cable->socket && !strcmp(each->other, cable->other)) return true;
  }
  return false;
}

static bool apply(const Cables* cables, const Cable* cable,
                  int (*action)(jack_client_t*, const char*, const char*)) {
  const char* ours = jack_port_name(cables->ours[cable->socket]);
  const bool inward = PLAN[cable->socket].flags == JackPortIsInput;
  const int error =
      action(cables->client, inward ? cable->other : ours, inward ? ours : cable->other);
  return !error || error == EEXIST;
}

static void drop_unwanted(Cables* cables, bool pulled) {
  Loom* made = &cables->made;
  int kept = 0;
  for (const Cable* cable = made->at; cable < made->at + made->count; cable++) {
    const bool undone = !jack_port_connected_to(cables->ours[cable->socket], cable->other);
    if (holds(&cables->wanted, cable) && !(pulled && undone)) {
      made->at[kept++] = *cable;
      continue;
    }
    if (!undone) apply(cables, cable, jack_disconnect);
    live_line_say("%s: no longer %s", role_of(cables, cable->socket), cable->other);
  }
  made->count = kept;
}

static void say_connected(const Cables* cables, const Cable* cable) {
  char device[PORT_NAME_SIZE] = "";
  const jack_port_t* port = jack_port_by_name(cables->client, cable->other);
  if (port) device_name(port, device, sizeof device);
  const bool tells_more = strncmp(device, cable->other, strcspn(device, ":")) != 0;
  live_line_say(tells_more ? "%s: %s (%s)" : "%s: %s", role_of(cables, cable->socket), cable->other,
                device);
}

// Returns the last that could not be made, or NULL.
static const Cable* make_wanted(Cables* cables, bool aloud) {
  const Cable* failed = NULL;
  for (const Cable* cable = cables->wanted.at; cable < cables->wanted.at + cables->wanted.count;
       cable++) {
    if (holds(&cables->made, cable)) continue;
    if (!apply(cables, cable, jack_connect)) {
      failed = cable;
      continue;
    }
    cables->made.at[cables->made.count++] = *cable;
    if (aloud) say_connected(cables, cable);
  }
  return failed;
}

// A box is often switched on before the kit is.
static bool check_names(const Cables* cables) {
  for (Socket socket = 0; (int)socket < NAMED_SOCKETS; socket++) {
    const List* names = names_for(cables, socket);
    if (names->count && !cables->ours[socket]) {
      return complain("--mic needs Forebeat Stage, which was left out of this build");
    }
    for (const char* const* name = names->items; name < names->items + names->count; name++) {
      if (jack_port_by_name(cables->client, *name)) continue;
      if (!cables->options->automatic) {
        return complain("JACK has no port \"%s\"; jack_lsp lists them", *name);
      }
      live_line_say("Waiting for %s", *name);
    }
  }
  return true;
}

static void say_what_is_missing(const Cables* cables) {
  if (!jack_port_connected(cables->ours[SOCKET_IN])) {
    live_line_say("Kit: no MIDI yet. One that is plugged in is found, if jackd has `-X seq`");
  }
  if (cables->ours[SOCKET_AUDIO + 1] && !jack_port_connected(cables->ours[SOCKET_AUDIO + 1])) {
    live_line_say("Sound: no sound card yet");
  }
}

// What is sent there would be lost.
static void say_what_is_left_over(const Cables* cables) {
  Socket socket = SOCKET_AUDIO + 1;
  while (socket < SOCKETS && cables->ours[socket] && jack_port_connected(cables->ours[socket])) {
    socket++;
  }
  if (socket > SOCKET_AUDIO + 1 && socket < SOCKETS && cables->ours[socket]) {
    live_line_say(
        "Sound: only %d of the %d outputs are connected. A smaller --outputs brings their stems to "
        "the hall",
        (int)socket - SOCKET_AUDIO, outputs_count(cables->outputs));
  }
}

bool cables_connect(Cables* cables) {
  if (!check_names(cables)) return false;
  plan(cables);
  const Cable* failed = make_wanted(cables, cables->options->automatic);
  if (cables->options->automatic) say_what_is_missing(cables);
  say_what_is_left_over(cables);
  return !failed || complain("cannot connect \"%s\": it must be %s", failed->other,
                             PLAN[failed->socket].partner);
}

void cables_tend(Cables* cables) {
  if (!atomic_exchange(&cables->changed, false)) return;
  const bool pulled = atomic_exchange(&cables->pulled, false);
  plan(cables);
  drop_unwanted(cables, pulled);
  if (make_wanted(cables, true)) cables->changed = true;  // its client may not be active yet
}
