#include "app/answers/set_json.h"
#include "app/api/handlers.h"
#include "app/supervisor/commands.h"
#include "setlist/stems.h"

static const double LOOK_S = 0.05, LONGEST_LOADING_S = 30;

typedef struct {
  int song;  // from 0
  Practice practice;
} PracticeRequest;

static bool read_optional(const cJSON* body, const char* name, int low, int high, int* number,
                          Error* error) {
  const cJSON* value = json_get(body, name);
  return !value || json_read_whole(value, name, low, high, number, error);
}

static bool await_song(App* app, Request* request, Error* error) {
  const PracticeRequest* asked = request->context;
  bool is_ready = false;
  if (!command_get_ready(&app->supervisor, asked->song, &is_ready, error)) return false;
  if (is_ready) return command_practise(&app->supervisor, asked->practice, error);
  return wall_now_s() < request->sent_s + LONGEST_LOADING_S
             ? request_after_pause(request, LOOK_S, await_song)
             : fail_as(error, FAILED_UNAVAILABLE, "the song has not loaded");
}

bool api_practise(App* app, Request* request, Error* error) {
  const Supervisor* supervisor = &app->supervisor;
  const cJSON* body = request->body;
  PracticeRequest* asked = request_make_context(request, sizeof *asked, error);
  int channel = 0;
  if (!asked) return false;
  Practice* practice = &asked->practice;
  if (!json_read_whole(json_get(body, "song"), "song", 1, supervisor->place.songs, &asked->song,
                       error) ||
      !json_read_whole(json_get(body, "percent"), "percent", SLOWEST_PRACTICE_PERCENT, 100,
                       &practice->percent, error) ||
      !read_optional(body, "section", 1, MOST_SECTIONS, &practice->section, error) ||
      !read_optional(body, "stem", 0, MOST_STEMS + 1, &practice->alone, error) ||
      !read_optional(body, "channel", 1, MIDI_CHANNELS, &channel, error)) {
    return false;
  }
  asked->song--;
  practice->section--;
  if (channel) practice->alone = FIRST_ALONE_CHANNEL + channel - 1;
  if (supervisor->recorder.purpose) {
    return fail_as(error, FAILED_CONFLICT, "a song is being rehearsed: end that first");
  }
  return (supervisor->player.report.display.practice_percent ||
          command_check_at_rest(supervisor, error)) &&
         await_song(app, request, error);
}

bool api_tempo(App* app, Request* request, Error* error) {
  const SongTempi* tempi = &app->supervisor.tempo_log.last;
  if (!tempi->count) return fail_as(error, FAILED_NOT_FOUND, "no song has been played yet");
  cJSON_AddStringToObject(request->answer, "title", tempi->title);
  cJSON* played = cJSON_AddArrayToObject(request->answer, "bpm");
  cJSON* written = cJSON_AddArrayToObject(request->answer, "song_bpm");
  for (int i = 0; i < tempi->count; i++) {
    cJSON_AddItemToArray(played, json_number(tempi->bars[i].bpm, 2));
    cJSON_AddItemToArray(written, json_number(tempi->bars[i].written_bpm, 2));
  }
  set_describe_sections(tempi->sections, tempi->section_count,
                        cJSON_AddArrayToObject(request->answer, "sections"));
  return true;
}
