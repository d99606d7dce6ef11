#include "app/server/stage_json.h"

#include "base/wall_clock.h"
#include "osc/problem.h"
#include "setlist/keys.h"

enum { KIT_FAULT_SIZE = 2 * PORT_NAME_SIZE };
static const double LONGEST_SILENCE_S = 1.5;

static float setting(const Supervisor* supervisor, const char* symbol) {
  return supervisor->memory.player.controls[control_find(symbol)];
}

void stage_describe_status(const Supervisor* supervisor, cJSON* object) {
  Status status = supervisor->report.status;
  if (!supervisor->is_running) {
    status.song = supervisor->songs ? supervisor->memory.player.song + 1 : 0;
    status.mic_db = CONTROLS[control_find("mic_db")].min;
  }
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (!control_is_input(i)) {
      json_add_number(object, CONTROLS[i].symbol, status_get(&status, i), 3);
    }
  }
}

// Until the player has a song, it is shown by the list.
static void describe_song(const Supervisor* supervisor, cJSON* object) {
  const SongReadout* ready = &supervisor->report.display.song;
  const bool is_ready = ready->count && ready->chosen == ready->number;
  const int number = ready->count ? ready->chosen : supervisor->memory.player.song + 1;
  const int songs = supervisor->songs;
  cJSON_AddNumberToObject(object, "number", min_int(number, songs));
  cJSON_AddBoolToObject(object, "is_ready", is_ready);
  cJSON_AddStringToObject(object, "title",
                          is_ready                         ? ready->song
                          : number >= 1 && number <= songs ? supervisor->titles[number - 1]
                                                           : "");
  cJSON_AddStringToObject(object, "next_title", number < songs ? supervisor->titles[number] : "");
  cJSON_AddStringToObject(object, "section", is_ready ? ready->section : "");
  cJSON_AddStringToObject(object, "next_section", is_ready ? ready->next_section : "");
  cJSON_AddNumberToObject(object, "bars_left", is_ready ? ready->bars_left : 0);
  cJSON_AddBoolToObject(object, "has_jumped", is_ready && ready->has_jumped);
  json_add_number(object, "bpm",
                  is_ready || !songs ? supervisor->report.display.status.song_bpm : 0, 2);
}

static void describe_beat(const LiveReport* report, cJSON* object) {
  json_add_number(object, "at_ms", 1000 * report->heard_s, 1);
  json_add_number(object, "bpm", report->next_beat.bpm, 3);
  json_add_number(object, "in_bar", report->next_beat.in_bar, 3);
  json_add_number(object, "bar_beats", report->next_beat.bar_beats, 3);
}

static void describe_rehearsal(const Recorder* recorder, cJSON* object) {
  cJSON_AddStringToObject(object, "title", recorder->title);
  cJSON_AddBoolToObject(object, "along", recorder->purpose == PURPOSE_PLAY_ALONG);
  cJSON_AddNumberToObject(object, "strokes", recorder->take.count);
  cJSON_AddBoolToObject(object, "is_over", recorder->stage == RECORDER_OVER);
}

static void add_fault(cJSON* faults, const char* kind, const char* text) {
  cJSON* fault = *text ? json_append_object(faults) : NULL;
  cJSON_AddStringToObject(fault, "kind", kind);
  cJSON_AddStringToObject(fault, "text", text);
}

static const char* kit_fault(const Supervisor* supervisor, char text[KIT_FAULT_SIZE]) {
  const DeviceList* devices = &supervisor->devices;
  const Source source = (Source)setting(supervisor, "source");
  const MicState mic = source == SOURCE_MIDI ? MIC_SILENT : supervisor->report.status.mic_state;
  const bool has_midi = source != SOURCE_MIC && device_list_uses(devices, CLIENT_MIDI_IN);
  if (supervisor->report.has_drummer) return "";
  if (*devices->missing) {
    (void)snprintf(text, KIT_FAULT_SIZE, "No kit: %s", devices->missing);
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

static void add_output_fault(const Supervisor* supervisor, cJSON* faults) {
  const DeviceList* devices = &supervisor->devices;
  const ChosenPorts* chosen = &supervisor->memory.player.rig.ports[DEVICE_SPEAKER];
  const int outputs = outputs_count((Outputs)setting(supervisor, "outputs"));
  char text[PORT_NAME_SIZE + 64] = "";
  int connected = 0;
  for (int i = 0; i < outputs; i++) {
    connected += device_list_uses(devices, (ClientPort)(CLIENT_AUDIO_OUT + i));
  }
  if (connected < outputs) {
    (void)snprintf(
        text, sizeof text,
        connected ? "Only %d of the %d outputs are connected" : "No sound card is connected",
        connected, outputs);
  }
  for (int i = 0; i < chosen->count; i++) {
    if (!device_list_find(devices, false, chosen->at[i])) {
      (void)snprintf(text, sizeof text, "The output %.*s is missing", PORT_NAME_SIZE,
                     chosen->at[i]);
    }
  }
  add_fault(faults, "sound", text);
}

static void describe_faults(const Supervisor* supervisor, cJSON* faults) {
  add_fault(faults, "server", supervisor->failure);
  if (!supervisor->is_running) return;
  if (wall_now_s() > supervisor->report_s + LONGEST_SILENCE_S) {
    add_fault(faults, "server", "The sound server has stalled");
  }
  add_fault(faults, "kit", kit_fault(supervisor, (char[KIT_FAULT_SIZE]){0}));
  add_output_fault(supervisor, faults);
  if (setting(supervisor, "enabled") == 0) {
    add_fault(faults, "settings", "Forebeat is bypassed: turn on Enabled in Setup");
  }
  if (*supervisor->told.list) add_fault(faults, "song", supervisor->report.error.text);
}

cJSON* stage_describe(const Supervisor* supervisor, const char* unsaved) {
  const LiveReport* report = &supervisor->report;
  const Readout* display = &report->display;
  const Mark* last_hit = &report->recent_hits[(report->hits - 1) % RECENT_HITS];
  cJSON* stage = cJSON_CreateObject();
  cJSON_AddBoolToObject(stage, "is_running", supervisor->is_running);
  stage_describe_status(supervisor, cJSON_AddObjectToObject(stage, "status"));
  describe_song(supervisor, cJSON_AddObjectToObject(stage, "song"));
  if (report->next_beat.running) describe_beat(report, cJSON_AddObjectToObject(stage, "next_beat"));
  if (supervisor->recorder.purpose) {
    describe_rehearsal(&supervisor->recorder, cJSON_AddObjectToObject(stage, "rehearsal"));
  }
  cJSON_AddStringToObject(stage, "start_on", START_RULE_NAMES[display->status.start_rule]);
  cJSON_AddBoolToObject(stage, "is_armed", display->status.armed);
  cJSON_AddBoolToObject(stage, "in_break", display->status.in_break);
  cJSON_AddBoolToObject(stage, "hold", display->hold);
  cJSON_AddBoolToObject(stage, "repeat", display->repeat);
  cJSON_AddNumberToObject(stage, "learn", display->learning);
  cJSON_AddBoolToObject(stage, "has_drummer", report->has_drummer);
  cJSON_AddNumberToObject(stage, "hits", report->hits);
  cJSON_AddNumberToObject(stage, "velocity", last_hit->velocity);
  cJSON_AddStringToObject(stage, "drum", report->hits ? drum_name((Drum)last_hit->drum) : "");
  cJSON_AddStringToObject(stage, "microphone", mic_state_name(report->status.mic_state));
  cJSON_AddNumberToObject(stage, "link_peers", max_int(report->link_peers, 0));
  cJSON_AddStringToObject(stage, "osc_problem", osc_problem_text((OscProblem)display->osc_problem));
  cJSON* faults = cJSON_AddArrayToObject(stage, "faults");
  describe_faults(supervisor, faults);
  add_fault(faults, "memory", unsaved);
  return stage;
}
