#include "app/devices/output_ports.h"

#include <string.h>

#include "base/numbers.h"
#include "base/text.h"

static const struct {
  const char *key, *name;
} ROLES[OUTPUT_ROLES] = {{"hall_left", "Hall left"},  {"hall_right", "Hall right"},
                         {"ears_left", "Ears left"},  {"ears_right", "Ears right"},
                         {"stem_5", "Stem output 5"}, {"stem_6", "Stem output 6"},
                         {"stem_7", "Stem output 7"}, {"stem_8", "Stem output 8"},
                         {"split_ears", "Ears"},      {"split_hall", "Hall"}};

const char* output_role_key(OutputRole role) { return ROLES[role].key; }
const char* output_role_name(OutputRole role) { return ROLES[role].name; }

int list_find(const List* list, const char* item) {
  int place = list->count - 1;
  while (place >= 0 && strcmp(list->items[place], item) != 0) place--;
  return place;
}

static void append(List* list, const char* item) {
  if (list->count < MOST_REPEATS) list->items[list->count++] = item;
}

List list_of_chosen(const ChosenPorts* chosen) {
  List list = {0};
  for (int i = 0; i < chosen->count; i++) append(&list, chosen->at[i]);
  return list;
}

bool output_ports_take_in_turn(OutputPorts* ports, Outputs outputs, const List* names) {
  const int count = outputs_count(outputs);
  if (names->count > count * MOST_CHOSEN) return false;
  for (int i = 0; i < count; i++) ports->chosen[output_role(outputs, i)] = (ChosenPorts){0};
  for (int i = 0; names->count && i < max_int(names->count, count); i++) {
    const OutputRole role = output_role(outputs, i % count);
    const bool is_hall = i < 2 && !output_is_for_ears(role);
    const char* name = names->count == 1  ? (is_hall ? names->items[0] : NO_PORT)
                       : i < names->count ? names->items[i]
                                          : NO_PORT;
    ChosenPorts* chosen = &ports->chosen[role];
    if (*name) text_copy(chosen->at[chosen->count++], PORT_NAME_SIZE, name);
  }
  return true;
}

void output_ports_give_in_turn(const OutputPorts* ports, Outputs outputs, List* names) {
  const int count = outputs_count(outputs);
  int named = 0;
  names->count = 0;
  for (int i = 0; i < count * MOST_CHOSEN; i++) {
    const ChosenPorts* chosen = &ports->chosen[output_role(outputs, i % count)];
    append(names, i / count < chosen->count ? chosen->at[i / count] : "");
    if (*names->items[i]) named = i + 1;
  }
  names->count = named ? max_int(named, count) : 0;
  while (names->count > 2 && !strcmp(names->items[names->count - 1], NO_PORT)) names->count--;
}

static PortType type_by_name(const char* name) {
  return strcasestr(name, "midi")     ? PORT_MIDI
         : strstr(name, ":playback_") ? PORT_AUDIO
                                      : PORT_UNSEEN;
}

void output_ports_pick_audio(const List* names, const PortType* types, Outputs outputs,
                             List* audio) {
  List perhaps = {0};
  audio->count = 0;
  for (int i = 0; i < names->count; i++) {
    const PortType type = types[i] == PORT_UNSEEN ? type_by_name(names->items[i]) : types[i];
    if (type == PORT_AUDIO) append(audio, names->items[i]);
    if (type != PORT_MIDI) append(&perhaps, names->items[i]);
  }
  if (audio->count && perhaps.count <= outputs_count(outputs)) *audio = perhaps;
}

void output_ports_forget_if_moved(OutputPorts* ports, Outputs outputs, const List* hardware) {
  for (int i = 0; i < outputs_count(outputs); i++) {
    const OutputRole role = output_role(outputs, i);
    if (list_find(hardware, ports->found.of[role]) >= 0) return;
    if (list_find(hardware, ports->chosen[role].at[0]) >= 0) return;
  }
  ports->found = (FoundPorts){0};
}

typedef struct {
  OutputPorts* ports;
  Outputs outputs;
  const List* hardware;
  List* plan;
} Planning;

static bool is_planned(const Planning* planning, const char* name) {
  for (int i = 0; i < outputs_count(planning->outputs); i++) {
    if (list_find(&planning->plan[i], name) >= 0) return true;
  }
  return false;
}

// A role that is not in use just now still has its cable. Split has its own use for the same ones.
static bool is_kept(const Planning* planning, const char* name) {
  const OutputPorts* ports = planning->ports;
  if (planning->outputs == OUTPUTS_SPLIT) return false;
  for (int role = outputs_count(planning->outputs); role < MOST_OUTPUTS; role++) {
    if (!strcmp(name, ports->chosen[role].at[0]) || !strcmp(name, ports->found.of[role])) {
      return true;
    }
  }
  return false;
}

static bool is_on_one_card(const char* first, const char* second) {
  return !strncmp(first, second, strcspn(first, ":") + 1);
}

// A role's chosen port; or if only the other side of its pair has one, the port beside that.
static const char* by_choice(const Planning* planning, OutputRole role) {
  const ChosenPorts* chosen = planning->ports->chosen;
  const List* hardware = planning->hardware;
  if (chosen[role].count) return chosen[role].at[0];
  const char* other = chosen[role ^ 1].at[0];
  const int place = list_find(hardware, other);
  const int beside = place + (role % 2 ? 1 : -1);
  const bool is_there = place >= 0 && beside >= 0 && beside < hardware->count;
  return is_there && is_on_one_card(other, hardware->items[beside]) ? hardware->items[beside]
                                                                    : NULL;
}

// The chosen port of the other side of a role's pair, or NULL.
static const char* partners_port(const Planning* planning, OutputRole role) {
  const ChosenPorts* other = &planning->ports->chosen[role ^ 1];
  const bool has_one = role < OUTPUT_SPLIT_EARS && other->count && strcmp(*other->at, NO_PORT) != 0;
  return has_one ? *other->at : NULL;
}

// A pair stays on one card, even while that is unplugged.
static bool may_take(const Planning* planning, OutputRole role, const char* name) {
  const char* partners = partners_port(planning, role);
  return !is_planned(planning, name) && (!partners || is_on_one_card(partners, name));
}

// Each of the next three gives a port for a role that has no chosen one, or NULL.

// Split takes the ports that were chosen for the other settings: with no ears among those, it
// splits the hall's two.
static const char* implied_port(const Planning* planning, OutputRole role) {
  if (role == OUTPUT_SPLIT_HALL) return by_choice(planning, OUTPUT_HALL_RIGHT);
  if (role != OUTPUT_SPLIT_EARS) return by_choice(planning, role);
  const char* ears = by_choice(planning, OUTPUT_EARS_LEFT);
  return ears && strcmp(ears, NO_PORT) != 0 ? ears : by_choice(planning, OUTPUT_HALL_LEFT);
}

// In stereo there is no click to go astray, so any card is better than none.
static const char* last_port(const Planning* planning, OutputRole role) {
  const char* found = planning->ports->found.of[role];
  const bool has_gone = list_find(planning->hardware, found) < 0;
  const bool moves = planning->outputs == OUTPUTS_STEREO && !partners_port(planning, role);
  return *found && !(has_gone && moves) ? found : NULL;
}

// The hall of Split is the second of two, but comes first if there is only one.
static const char* free_port(const Planning* planning, OutputRole role) {
  List free = {0};
  for (int i = 0; i < planning->hardware->count; i++) {
    const char* name = planning->hardware->items[i];
    if (may_take(planning, role, name) && !is_kept(planning, name)) append(&free, name);
  }
  const bool leaves_one = role == OUTPUT_SPLIT_EARS && !planning->plan[1].count;
  return free.count > leaves_one ? free.items[0] : NULL;
}

static void find_ports(const Planning* planning) {
  const char* (*const WAYS[])(const Planning*, OutputRole) = {implied_port, last_port, free_port};
  for (int way = 0; way < COUNT_OF(WAYS); way++) {
    for (int i = 0; i < outputs_count(planning->outputs); i++) {
      const OutputRole role = output_role(planning->outputs, i);
      const char* name = planning->plan[i].count ? NULL : WAYS[way](planning, role);
      if (!name || !may_take(planning, role, name)) continue;
      char* found = planning->ports->found.of[role];
      if (name != found) text_copy(found, PORT_NAME_SIZE, name);
      append(&planning->plan[i], found);
    }
  }
  List* const hall = planning->plan;
  if (planning->outputs != OUTPUTS_SPLIT && !hall[1].count) hall[1] = hall[0];  // a mono card
}

void output_ports_plan(OutputPorts* ports, Outputs outputs, const List* hardware,
                       List plan[MOST_OUTPUTS]) {
  for (int i = 0; i < MOST_OUTPUTS; i++) plan[i].count = 0;
  for (int i = 0; i < outputs_count(outputs); i++) {
    const OutputRole role = output_role(outputs, i);
    plan[i] = list_of_chosen(&ports->chosen[role]);
    if (plan[i].count) *ports->found.of[role] = '\0';
  }
  if (hardware) find_ports(&(Planning){ports, outputs, hardware, plan});
}
