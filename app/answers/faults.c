#include "app/answers/faults.h"

#include <stdio.h>
#include <string.h>

enum { KIT_FAULT_SIZE = 2 * PORT_NAME_SIZE };

static float setting(const Supervisor* supervisor, const char* symbol) {
  return supervisor->settings.player.controls[control_find(symbol)];
}

static void add_fault(cJSON* faults, const char* kind, const char* text) {
  cJSON* fault = *text ? json_append_object(faults) : NULL;
  cJSON_AddStringToObject(fault, "kind", kind);
  cJSON_AddStringToObject(fault, "text", text);
}

static const char* kit_fault(const Supervisor* supervisor, char text[KIT_FAULT_SIZE]) {
  const DeviceList* devices = &supervisor->player.devices;
  const Source source = (Source)setting(supervisor, "source");
  const MicState mic =
      source == SOURCE_MIDI ? MIC_SILENT : supervisor->player.report.status.mic_state;
  const bool has_midi = source != SOURCE_MIC && device_list_uses(devices, CLIENT_MIDI_IN);
  if (supervisor->player.report.has_drummer) return "";
  if (*devices->wiring.missing_kit) {
    (void)snprintf(text, KIT_FAULT_SIZE, "No kit: %s", devices->wiring.missing_kit);
    return text;
  }
  if (has_midi) return "";
  if (mic == MIC_CLIPPING) return "The microphone is clipping: turn it down";
  if (mic == MIC_TOO_QUIET) return "The microphone is too quiet: turn it up";
  return mic == MIC_FINE ? ""
         : source == SOURCE_MIC
             ? "No microphone is heard: plug one in, or choose it in Setup"
             : "No kit: plug in a drum module or a microphone, or choose it in Setup";
}

// The outputs that are in one state, as in "Hall left, Hall right and Ears left". Gives how many,
// and the port of the first.
static int name_outputs(const Wiring* wiring, Outputs outputs, OutputState state,
                        char names[NEWS_SIZE], const char** port) {
  int count = 0;
  int named = 0;
  for (int i = 0; i < outputs_count(outputs); i++) count += wiring->outputs[i].state == state;
  for (int i = 0; i < outputs_count(outputs); i++) {
    if (wiring->outputs[i].state != state) continue;
    if (!named++) *port = wiring->outputs[i].port;
    names = stpcpy(names, named == 1 ? "" : named == count ? " and " : ", ");
    names = stpcpy(names, output_role_name(output_role(outputs, i)));
  }
  return count;
}

static void add_output_faults(const Wiring* wiring, Outputs outputs, cJSON* faults) {
  static const struct {
    OutputState state;
    const char* cause;
  } CAUSES[] = {{OUTPUT_MISSING, " is missing. Plug it in, or choose another in Setup"},
                {OUTPUT_SHARED, " has the hall or a stem. Choose another in Setup"},
                {OUTPUT_PORTLESS, "no port is free. Choose fewer outputs in Setup"}};
  for (int i = 0; i < COUNT_OF(CAUSES); i++) {
    char names[NEWS_SIZE];
    char text[2 * NEWS_SIZE];
    const char* port = "";
    const int count = name_outputs(wiring, outputs, CAUSES[i].state, names, &port);
    if (!count) continue;
    (void)snprintf(text, sizeof text, "%s %s silent: %s%s", names, count > 1 ? "are" : "is", port,
                   CAUSES[i].cause);
    const bool has_none = CAUSES[i].state == OUTPUT_PORTLESS && count == outputs_count(outputs);
    add_fault(
        faults, "sound",
        has_none ? "Nothing can be heard: plug in a sound card, or choose a port in Setup" : text);
  }
}

static void add_sound_faults(const Supervisor* supervisor, cJSON* faults) {
  const OwnServer* server = &supervisor->server;
  const Wiring* wiring = supervisor_wiring(supervisor);
  if (server->report.is_up && *server->report.problem.text) {
    char text[2 * NEWS_SIZE];
    (void)snprintf(text, sizeof text, "Nothing can be heard: %s", server->report.problem.text);
    add_fault(faults, "sound", text);
  } else if (wiring) {
    add_output_faults(wiring, player_outputs(&supervisor->settings.player), faults);
  }
}

static void add_player_faults(const Supervisor* supervisor, cJSON* faults) {
  const char* pedal = supervisor->player.devices.wiring.missing_pedal;
  if (player_is_stalled(&supervisor->player)) {
    add_fault(faults, "server", "The sound server has stalled");
  }
  add_fault(faults, "kit", kit_fault(supervisor, (char[KIT_FAULT_SIZE]){0}));
  if (*pedal) {
    char text[NEWS_SIZE];
    (void)snprintf(text, sizeof text, "The footswitch %s is missing", pedal);
    add_fault(faults, "pedal", text);
  }
  if (setting(supervisor, "enabled") == 0) {
    add_fault(faults, "settings", "Forebeat is bypassed: turn on Enabled in Setup");
  }
  if (supervisor->place.songs) add_fault(faults, "song", supervisor->player.report.error);
}

void faults_describe(const Supervisor* supervisor, const AppFaults* others, cJSON* stage) {
  cJSON* faults = cJSON_AddArrayToObject(stage, "faults");
  add_fault(faults, "server", supervisor->player.failure);
  add_sound_faults(supervisor, faults);
  if (player_is_running(&supervisor->player)) add_player_faults(supervisor, faults);
  add_fault(faults, "memory", others->unsaved.text);
  add_fault(faults, "osc", others->osc.text);
  add_fault(faults, "refusal", press_guard_refusal(&supervisor->presses));
  cJSON* warnings = cJSON_AddArrayToObject(stage, "warnings");
  add_fault(warnings, "settings", others->unread.text);
  add_fault(warnings, "priority", supervisor->player.devices.lacks_priority ? NO_PRIORITY : "");
}
