#include <limits.h>

#include "app/demo/demo_song.h"
#include "app/server/api.h"
#include "app/server/set_json.h"
#include "app/sets/list_files.h"
#include "app/sets/tracks_folder.h"
#include "app/supervisor/commands.h"
#include "app/system/disk.h"
#include "app/system/program.h"
#include "base/text.h"

#define DEMO_CLIP TRACKS_FOLDER "/" DEMO_FILE

static void find_lists(App* app, Paths* lists) {
  char path[PATH_SIZE];
  open_list_path(&app->list, path);
  list_files_find(path, lists);
  list_files_find(app->own_list, lists);
  pthread_mutex_lock(&app->supervisor.lock);
  text_copy(path, sizeof path, app->supervisor.memory.given_list);
  pthread_mutex_unlock(&app->supervisor.lock);
  if (*path) list_files_find(path, lists);
}

Outcome api_lists(void* app, Request* request) {
  Paths lists = {0};
  find_lists(app, &lists);
  cJSON* array = cJSON_AddArrayToObject(request->answer, "lists");
  for (int i = 0; i < lists.count; i++) set_describe_file(lists.at[i], json_append_object(array));
  paths_free(&lists);
  return OUTCOME_DONE;
}

// Only one that has been offered.
static Outcome find_list(App* app, const cJSON* given, char path[PATH_SIZE]) {
  if (!json_read_text(given, "a path", path, PATH_SIZE)) return OUTCOME_WRONG;
  Paths lists = {0};
  find_lists(app, &lists);
  bool is_offered = false;
  for (int i = 0; i < lists.count; i++) is_offered |= !strcmp(lists.at[i], path);
  paths_free(&lists);
  return is_offered ? OUTCOME_DONE : REFUSE(OUTCOME_NOT_FOUND, "there is no such list");
}

// The folder of the open one may have gone with its disk.
static Outcome make_list(App* app, const cJSON* body, char path[PATH_SIZE]) {
  char name[PATH_SIZE];
  char open[PATH_SIZE];
  open_list_path(&app->list, open);
  if (!json_read_text(json_get(body, "name"), "a name", name, sizeof name)) return OUTCOME_WRONG;
  const bool has_folder = file_real_folder(open, path);
  return list_files_make(has_folder ? open : app->own_list, name,
                         cJSON_IsTrue(json_get(body, "copy")), path);
}

Outcome api_open_list(void* context, Request* request) {
  App* app = context;
  const cJSON* given = json_get(request->body, "path");
  char path[PATH_SIZE];
  pthread_mutex_lock(&app->opening);
  Outcome outcome = drops_are_busy(&app->drops)
                        ? REFUSE(OUTCOME_CONFLICT, "songs are being added: wait for them first")
                        : refuse_in_song(&app->supervisor);
  if (outcome == OUTCOME_DONE) {
    outcome = given ? find_list(app, given, path) : make_list(app, request->body, path);
  }
  if (outcome == OUTCOME_DONE) open_list_open(&app->list, path, false);
  pthread_mutex_unlock(&app->opening);
  return outcome;
}

Outcome api_begin_drop(void* context, Request* request) {
  App* app = context;
  double bytes = 0;
  if (!json_read_number(request->body, "the size", 0, 1e15, &bytes)) return OUTCOME_WRONG;
  char path[PATH_SIZE];
  int number = 0;
  pthread_mutex_lock(&app->opening);
  open_list_path(&app->list, path);
  const Outcome outcome = drops_begin(&app->drops, path, (int64_t)bytes, &number);
  pthread_mutex_unlock(&app->opening);
  if (outcome == OUTCOME_DONE) cJSON_AddNumberToObject(request->answer, "drop", number);
  return outcome;
}

Outcome api_upload(void* app, Request* request) {
  char name[PATH_SIZE];
  program_lower_priority();
  if (!request_query(request, "name", name, sizeof name)) {
    return REFUSE(OUTCOME_WRONG, "a file needs a name");
  }
  if (request_size(request) < 0) return REFUSE(OUTCOME_NO_LENGTH, "a file must state its length");
  return drops_add_file(&((App*)app)->drops, request_number(request), name, request_size(request),
                        request_read, request);
}

Outcome api_import(void* context, Request* request) {
  App* app = context;
  const Outcome outcome = drops_end(&app->drops, request_number(request), true);
  timed_thread_wake(&app->importer.thread);
  return outcome;
}

Outcome api_cancel_drop(void* app, Request* request) {
  return drops_end(&((App*)app)->drops, request_number(request), false);
}

// Gives its place, whether or not it had to be added.
static bool add_demo(void* place, ListText* text, char label[LABEL_SIZE]) {
  int* song = place;
  while (*song < text->list.count && strcmp(text->list.songs[*song].clip, DEMO_CLIP) != 0) ++*song;
  text_copy(label, LABEL_SIZE, "adding the demo song");
  char path[PATH_SIZE];
  return path_beside(text->path, DEMO_CLIP, path) &&
         (file_is_there(path) || (disk_make_folder_of(path) && demo_song_write(path))) &&
         (*song < text->list.count || (list_text_append(text, "[Demo song]\nclip = " DEMO_CLIP) &&
                                       list_text_splice(text, INT_MAX, 0, DEMO_KEYS)));
}

Outcome api_play_demo(App* app) {
  int song = 0;
  Outcome outcome = refuse_in_song(&app->supervisor);
  if (outcome == OUTCOME_DONE) {
    outcome = open_list_edit(&app->list, &(int64_t){ANY_VERSION}, add_demo, &song);
  }
  return outcome == OUTCOME_DONE ? command_drummer(&app->supervisor, song) : outcome;
}

Outcome api_demo(void* app, Request* request) {
  const Outcome outcome = refuse_if_late(&((App*)app)->supervisor, request_sent_s(request));
  return outcome == OUTCOME_DONE ? api_play_demo(app) : outcome;
}
