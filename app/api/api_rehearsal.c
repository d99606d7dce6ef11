#include <limits.h>
#include <string.h>

#include "app/api/handlers.h"
#include "app/demo/demo_song.h"
#include "app/import/tracks_folder.h"
#include "app/library/list_files.h"
#include "app/rehearse/rehearsal.h"
#include "app/supervisor/commands.h"
#include "app/system/disk.h"
#include "base/text.h"

#define DEMO_CLIP TRACKS_FOLDER "/" DEMO_FILE

static const double LONGEST_LOADING_S = 5, LOOK_S = 0.05;

// Has the step taken again, until the song is ready. The first time must find no song playing.
static bool await_song(App* app, Request* request, int song, Step* step, bool* is_ready,
                       Error* error) {
  if (request->due_s == 0) {
    if (!command_check_at_rest(&app->supervisor, error)) return false;
    request->sent_s = wall_now_s();
  }
  if (!command_get_ready(&app->supervisor, song, is_ready, error)) return false;
  return *is_ready || (wall_now_s() < request->sent_s + LONGEST_LOADING_S
                           ? request_after_pause(request, LOOK_S, step)
                           : fail_as(error, FAILED_UNAVAILABLE, "the song did not load"));
}

// Gives its place, whether or not it had to be added.
static bool add_demo(void* place, ListText* text, char label[LABEL_SIZE], Error* error) {
  int* song = place;
  while (*song < text->list.count && strcmp(text->list.songs[*song].clip, DEMO_CLIP) != 0) ++*song;
  text_copy(label, LABEL_SIZE, "adding the demo song");
  char path[PATH_SIZE];
  return path_beside(text->path, DEMO_CLIP, path, error) &&
         (file_is_there(path) ||
          (disk_make_folder_of(path, error) && demo_song_write(path, error))) &&
         (*song < text->list.count ||
          (list_text_append(text, "[Demo song]\nclip = " DEMO_CLIP, error) &&
           list_text_splice(text, INT_MAX, 0, DEMO_KEYS, error)));
}

static bool play_demo(App* app, Request* request, Error* error) {
  const bool has_drummer = !cJSON_IsFalse(json_get(request->body, "drummer"));
  bool is_ready = false;
  return list_change_succeeded(&request->change, error) &&
         await_song(app, request, *(int*)request->context, play_demo, &is_ready, error) &&
         (!is_ready || !has_drummer || command_drummer(&app->supervisor, error));
}

bool api_demo(App* app, Request* request, Error* error) {
  return command_check_in_time(&app->supervisor, request->sent_s, error) &&
         command_check_at_rest(&app->supervisor, error) &&
         request_make_context(request, sizeof(int), error) &&
         request_after_change(
             request, &app->list,
             (ListChange){LIST_EDIT, ANY_VERSION, add_demo, .context = request->context},
             play_demo);
}

static bool is_along(const Request* request) {
  return cJSON_IsTrue(json_get(request->body, "along"));
}

// It is refused now, and not after the whole song has been played.
static bool check_song(App* app, Request* request, Error* error) {
  OpenSong* song = request->context;
  const SongFacts facts = song_check(&song->grid, song->list, &song->listed, app->built_in);
  return *facts.fault.text
             ? fail(error, "the song cannot be played: %s", facts.fault.text)
             : rehearsal_suits(&song->listed, song->grid.clip, is_along(request), error);
}

static bool rehearse(App* app, Request* request, Error* error) {
  const int song = ((const OpenSong*)request->context)->number;
  const Purpose purpose = is_along(request) ? PURPOSE_PLAY_ALONG : PURPOSE_REHEARSE;
  bool is_ready = false;
  return await_song(app, request, song, rehearse, &is_ready, error) &&
         (!is_ready || command_rehearse(&app->supervisor, song, purpose, error));
}

bool api_begin_rehearsal(App* app, Request* request, Error* error) {
  int number = 0;
  return json_read_whole(json_get(request->body, "song"), "song", 1, MOST_SONGS, &number, error) &&
         command_check_in_time(&app->supervisor, request->sent_s, error) &&
         api_find_song(app, request, number - 1, error) &&
         request_after_work(request, &app->reading, check_song, rehearse);
}

typedef struct {
  Recorder recorder;
  Rehearsal rehearsal;
} Learning;

// The list may have been edited meanwhile.
static bool learn(void* context, ListText* text, char label[LABEL_SIZE], Error* error) {
  Learning* learning = context;
  const Recorder* recorder = &learning->recorder;
  const SetList* list = &text->list;
  int song = recorder->song;
  for (int i = 0; song >= list->count || strcmp(list->songs[song].name, recorder->title) != 0;
       i++) {
    if (i == list->count) return fail(error, "the list no longer has %s", recorder->title);
    song = i;
  }
  learning->rehearsal.song = song;
  rehearsal_label(&list->songs[song], label);
  return rehearsal_apply(&learning->rehearsal, text, error);
}

// A take that could not be learned is kept, since the cause may be mended: a full disk, a typo in
// the list, or the song's own meter.
static bool tell_learned(App* app, Request* request, Error* error) {
  Learning* learning = request->context;
  cJSON_AddNumberToObject(request->answer, "song", learning->rehearsal.song + 1);
  cJSON_AddStringToObject(request->answer, "learned", learning->rehearsal.learned);
  if (list_change_succeeded(&request->change, error)) return true;
  command_keep_rehearsal(&app->supervisor, &learning->recorder);
  return false;
}

static void drop_take(App* app, Request* request) {
  (void)app;
  recorder_clear(&((Learning*)request->context)->recorder);
}

bool api_end_rehearsal(App* app, Request* request, Error* error) {
  Learning* learning = request_make_context(request, sizeof *learning, error);
  if (!learning || !command_end_rehearsal(&app->supervisor, &learning->recorder, error)) {
    return false;
  }
  request->clean_up = drop_take;
  learning->rehearsal = (Rehearsal){.take = &learning->recorder.take,
                                    .is_along = learning->recorder.purpose == PURPOSE_PLAY_ALONG,
                                    .built_in = app->built_in};
  return request_after_change(request, &app->list,
                              (ListChange){LIST_EDIT, ANY_VERSION, learn, .context = learning},
                              tell_learned);
}

bool api_cancel_rehearsal(App* app, Request* request, Error* error) {
  (void)request;
  Recorder recorder = {0};
  const bool has_ended = command_end_rehearsal(&app->supervisor, &recorder, error);
  recorder_clear(&recorder);
  return has_ended;
}
