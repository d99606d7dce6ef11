#include "app/devices/connection_plan.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"

static const List* names_for(const Connections* connections, ClientPort own) {
  const RigOptions* options = connections->options;
  const List* const lists[] = {&options->sources, &options->microphones, &options->destinations};
  return lists[own];
}

static const DevicePort* named_port(Connections* connections, ClientPort own, int number) {
  return device_find(names_for(connections, own)->items[number], client_port_is_input(own),
                     connections->devices[own][number]);
}

// Gives the name of any that is not there in `absent`.
static Ports named_ports(Connections* connections, ClientPort own, const char** absent) {
  const List* names = names_for(connections, own);
  Ports ports = {0};
  for (int i = 0; i < names->count; i++) {
    const DevicePort* port = named_port(connections, own, i);
    if (port) ports.at[ports.count++] = port;
    if (!port) *absent = names->items[i];
  }
  return ports;
}

bool connection_list_holds(const ConnectionList* list, const Connection* connection) {
  for (const Connection* each = list->at; each < list->at + list->count; each++) {
    if (each->own == connection->own && !strcmp(each->other, connection->other)) return true;
  }
  return false;
}

static void want(Connections* connections, ClientPort own, const DevicePort* port) {
  ConnectionList* wanted = &connections->wanted;
  if (!ports_have_own(own) || wanted->count == MOST_CONNECTIONS) return;
  Connection* connection = &wanted->at[wanted->count++];
  connection->own = own;
  text_copy(connection->other, PORT_NAME_SIZE, port_name(port));
}

static bool is_free_to_choose(const Connections* connections, ClientPort own) {
  return connections->options->automatic && !names_for(connections, own)->count;
}

// Returns the name of a kit or microphone that is missing, or NULL.
static const char* want_inputs(Connections* connections) {
  const char* gone = auto_connect_know_kit(&connections->kit);
  const bool chooses_kit = is_free_to_choose(connections, CLIENT_MIDI_IN);
  const char* absent = chooses_kit ? gone : NULL;
  const Ports kit = chooses_kit ? auto_connect_kit(&connections->kit)
                                : named_ports(connections, CLIENT_MIDI_IN, &absent);
  const Ports microphones = is_free_to_choose(connections, CLIENT_MIC_IN)
                                ? auto_connect_microphone(&connections->kit)
                                : named_ports(connections, CLIENT_MIC_IN, &absent);
  for (int i = 0; i < kit.count; i++) want(connections, CLIENT_MIDI_IN, kit.at[i]);
  for (int i = 0; i < microphones.count; i++) want(connections, CLIENT_MIC_IN, microphones.at[i]);
  return absent;
}

static void want_pedal(Connections* connections, const char* name) {
  const DevicePort* port = device_find(name, true, (char[PORT_NAME_SIZE]){0});
  if (port) want(connections, CLIENT_MIDI_IN, port);
  if (!port) text_copy(connections->wiring.missing_pedal, PORT_NAME_SIZE, name);
}

static void want_pedals(Connections* connections) {
  const List* pedals = &connections->options->pedals;
  Wiring* wiring = &connections->wiring;
  *wiring->missing_pedal = '\0';
  for (int i = 0; i < pedals->count; i++) want_pedal(connections, pedals->items[i]);
  if (*wiring->taught_pedal) want_pedal(connections, wiring->taught_pedal);
  const Ports others = connections->is_teaching ? auto_connect_pedals() : (Ports){0};
  for (int i = 0; i < others.count; i++) want(connections, CLIENT_MIDI_IN, others.at[i]);
}

// The named ports that are not for MIDI become the choice of outputs. Returns false if there are
// too many.
static bool want_destinations(Connections* connections) {
  const List* names = &connections->options->destinations;
  PortType* types = connections->destination_types;
  for (int i = 0; i < names->count; i++) {
    const DevicePort* port = named_port(connections, CLIENT_MIDI_OUT, i);
    if (!port) continue;
    const bool is_for_sound = ports_have_own(CLIENT_AUDIO_OUT) && port_is_audio(port);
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
                             const DevicePort* port) {
  for (int i = 0; i < outputs_count(connections->outputs); i++) {
    if (is_for_ears(connections, i)) continue;
    for (int n = 0; n < plan[i].count; n++) {
      if (port_find(plan[i].items[n]) == port) return true;
    }
    Connection hall = {.own = (ClientPort)(CLIENT_AUDIO_OUT + i)};
    text_copy(hall.other, PORT_NAME_SIZE, port_name(port));
    if (port_is_connected(hall.own, hall.other) &&
        !connection_list_holds(&connections->made, &hall)) {
      return true;
    }
  }
  return false;
}

static OutputState want_output(Connections* connections, const List* plan, int output,
                               const char* name) {
  if (!strcmp(name, NO_PORT)) return OUTPUT_UNWANTED;
  const DevicePort* port = port_find(name);
  if (!port) return OUTPUT_MISSING;
  if (is_for_ears(connections, output) && has_hall_or_stem(connections, plan, port)) {
    return OUTPUT_SHARED;
  }
  want(connections, (ClientPort)(CLIENT_AUDIO_OUT + output), port);
  return OUTPUT_CONNECTED;
}

static void want_outputs(Connections* connections) {
  const bool automatic = connections->options->automatic;
  const List hardware = auto_connect_speakers();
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

bool connection_plan_make(Connections* connections) {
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
  if (ports_have_own(CLIENT_AUDIO_OUT)) want_outputs(connections);
  return fits;
}

// A box is often switched on before the kit is.
bool connection_plan_check_names(Connections* connections, Error* error) {
  for (ClientPort own = 0; (int)own < NAMED_PORTS; own++) {
    const List* names = names_for(connections, own);
    if (names->count && !ports_have_own(own)) {
      return fail(error, "--mic needs Forebeat Stage, which was left out of this build");
    }
    for (const char* const* name = names->items; name < names->items + names->count; name++) {
      if (named_port(connections, own, (int)(name - names->items))) continue;
      if (!connections->options->automatic) {
        return fail(error, "JACK has no port \"%s\"; jack_lsp lists them", *name);
      }
      log_news(connections->log, "Waiting for %s", *name);
    }
  }
  return true;
}
