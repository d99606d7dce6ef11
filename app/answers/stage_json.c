#include "app/answers/stage_json.h"

#include <string.h>

#include "app/answers/lyrics_json.h"
#include "osc/problem.h"
#include "setlist/keys.h"

void stage_describe_status(const Supervisor* supervisor, cJSON* object) {
  Status status = supervisor->player.report.status;
  if (!player_is_running(&supervisor->player)) {
    status.song = supervisor->place.songs ? supervisor->settings.player.song + 1 : 0;
    status.mic_db = CONTROLS[control_find("mic_db")].min;
  }
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (!control_is_input(i)) {
      json_add_number(object, CONTROLS[i].symbol, status_get(&status, i), 3);
    }
  }
}

static void describe_row(const SectionRow* row, bool has_sections, cJSON* song) {
  cJSON* sections = cJSON_AddArrayToObject(song, "sections");
  const char* name = row->names;
  for (int i = 0; has_sections && i < row->count; i++, name += strlen(name) + 1) {
    cJSON* section = json_append_object(sections);
    cJSON_AddStringToObject(section, "name", name);
    cJSON_AddNumberToObject(section, "bars", row->at[i].bars);
  }
  const bool has_row = has_sections && row->count;
  const RowSection present = row->at[row->present];
  const double share =
      has_row ? (row->place_s - present.from_s) / (present.to_s - present.from_s) : 0;
  cJSON_AddNumberToObject(song, "section_number", has_row ? row->present + 1 : 0);
  cJSON_AddNumberToObject(song, "next_section_number", has_row ? row->coming + 1 : 0);
  json_add_number(song, "section_share", clamp(share, 0, 1), 2);
}

// Until the player has a song, it is shown by the list.
static void describe_song(const Supervisor* supervisor, cJSON* object) {
  static const char* const ENDINGS[] = {"stop", "segue", "loop"};
  const Readout* display = &supervisor->player.report.display;
  const SongReadout* ready = &display->song;
  const bool is_ready = ready->count && ready->chosen == ready->number;
  const int number = ready->count ? ready->chosen : supervisor->settings.player.song + 1;
  const int songs = supervisor->place.songs;
  cJSON_AddNumberToObject(object, "number", min_int(number, songs));
  cJSON_AddBoolToObject(object, "is_ready", is_ready);
  cJSON_AddStringToObject(object, "title",
                          is_ready                         ? ready->song
                          : number >= 1 && number <= songs ? supervisor->place.titles[number - 1]
                                                           : "");
  cJSON_AddStringToObject(object, "next_title",
                          number < songs ? supervisor->place.titles[number] : "");
  cJSON_AddStringToObject(object, "section", is_ready ? ready->section : "");
  cJSON_AddStringToObject(object, "next_section", is_ready ? ready->next_section : "");
  cJSON_AddNumberToObject(object, "bars_left", is_ready ? ready->bars_left : 0);
  cJSON_AddBoolToObject(object, "has_jumped", is_ready && ready->has_jumped);
  cJSON_AddNumberToObject(object, "bar", ready->bar);
  cJSON_AddStringToObject(object, "ending", ENDINGS[ready->ending]);
  json_add_number(object, "bpm", is_ready || !songs ? readout_song_bpm(display) : 0, 2);
  describe_row(&supervisor->player.report.row, is_ready && ready->sections, object);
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
  cJSON_AddBoolToObject(object, "is_over", recorder->is_over);
}

cJSON* stage_describe(const Supervisor* supervisor, const SongWords* words,
                      const AppFaults* faults) {
  const LiveReport* report = &supervisor->player.report;
  const Readout* display = &report->display;
  const Hit* last_hit = &report->last_hit;
  cJSON* stage = cJSON_CreateObject();
  cJSON_AddBoolToObject(stage, "is_running", player_is_running(&supervisor->player));
  cJSON_AddBoolToObject(stage, "is_stalled", player_is_stalled(&supervisor->player));
  cJSON_AddBoolToObject(stage, "is_interrupted", display->status.is_interrupted);
  stage_describe_status(supervisor, cJSON_AddObjectToObject(stage, "status"));
  describe_song(supervisor, cJSON_AddObjectToObject(stage, "song"));
  const bool has_song = display->song.count && !strcmp(display->song.song, words->title);
  lyrics_describe_present(words, has_song ? &report->row : NULL,
                          cJSON_AddObjectToObject(stage, "lyrics"));
  cJSON_AddNumberToObject(stage, "practice", display->practice_percent);
  cJSON_AddNumberToObject(stage, "songs_played", supervisor->tempo_log.songs);
  if (report->next_beat.running) describe_beat(report, cJSON_AddObjectToObject(stage, "next_beat"));
  if (supervisor->recorder.purpose) {
    describe_rehearsal(&supervisor->recorder, cJSON_AddObjectToObject(stage, "rehearsal"));
  }
  if (display->status.recount.song) {
    cJSON* recount = cJSON_AddObjectToObject(stage, "recount");
    cJSON_AddNumberToObject(recount, "number", display->status.recount.song);
    cJSON_AddNumberToObject(recount, "doublings", display->status.recount.doublings);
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
  cJSON_AddStringToObject(stage, "drum", report->hits ? drum_name(last_hit->drum) : "");
  cJSON_AddStringToObject(stage, "microphone", mic_state_name(report->status.mic_state));
  cJSON_AddNumberToObject(stage, "link_peers", max_int(report->link_peers, 0));
  cJSON_AddStringToObject(stage, "osc_problem", osc_problem_text((OscProblem)display->osc_problem));
  faults_describe(supervisor, faults, stage);
  return stage;
}
