#include <string.h>

#include "app/api/handlers.h"
#include "app/api/set_json.h"
#include "app/sets/list_files.h"
#include "app/supervisor/commands.h"
#include "base/text.h"

typedef struct {
  char open[PATH_SIZE], given[PATH_SIZE];  // the lists whose folders are looked in
  char chosen[PATH_SIZE];
} ListSearch;

static bool begin_search(App* app, Request* request, Step* work, Step* next, Error* error) {
  ListSearch* search = request_make_context(request, sizeof *search, error);
  if (!search) return false;
  text_copy(search->open, PATH_SIZE, open_list_text(&app->list)->path);
  text_copy(search->given, PATH_SIZE, app->supervisor.settings.given_list);
  return request_after_work(request, &app->reading, work, next);
}

static Paths find_lists(const App* app, const ListSearch* search) {
  Paths lists = {0};
  list_files_find(search->open, &lists);
  list_files_find(app->own_list, &lists);
  if (*search->given) list_files_find(search->given, &lists);
  return lists;
}

static bool describe_lists(App* app, Request* request, Error* error) {
  (void)error;
  Paths lists = find_lists(app, request->context);
  cJSON* array = cJSON_AddArrayToObject(request->answer, "lists");
  for (int i = 0; i < lists.count; i++) set_describe_file(lists.at[i], json_append_object(array));
  paths_free(&lists);
  return true;
}

bool api_lists(App* app, Request* request, Error* error) {
  return begin_search(app, request, describe_lists, NULL, error);
}

// Only one that has been offered.
static bool find_list(App* app, Request* request, Error* error) {
  ListSearch* search = request->context;
  if (!json_read_text(json_get(request->body, "path"), "a path", search->chosen, PATH_SIZE,
                      error)) {
    return false;
  }
  Paths lists = find_lists(app, search);
  bool is_offered = false;
  for (int i = 0; i < lists.count; i++) is_offered |= !strcmp(lists.at[i], search->chosen);
  paths_free(&lists);
  return is_offered || fail_as(error, FAILED_NOT_FOUND, "there is no such list");
}

// The folder of the open one may have gone with its disk.
static bool make_list(App* app, Request* request, Error* error) {
  ListSearch* search = request->context;
  char name[PATH_SIZE];
  const bool has_folder = file_real_folder(search->open, name);
  return json_read_text(json_get(request->body, "name"), "a name", name, sizeof name, error) &&
         list_files_make(has_folder ? search->open : app->own_list, name,
                         cJSON_IsTrue(json_get(request->body, "copy")), search->chosen, error);
}

bool api_may_switch_list(App* app, Error* error) {
  return drops_are_busy(&app->drops)
             ? fail_as(error, FAILED_CONFLICT, "songs are being added: wait for them first")
             : command_check_at_rest(&app->supervisor, error);
}

bool api_switch_list(App* app, Request* request, const char* path, Error* error) {
  return api_may_switch_list(app, error) &&
         request_after_change(request, &app->list, (ListChange){.kind = LIST_OPEN, .path = path},
                              NULL);
}

static bool open_chosen(App* app, Request* request, Error* error) {
  return api_switch_list(app, request, ((const ListSearch*)request->context)->chosen, error);
}

bool api_open_list(App* app, Request* request, Error* error) {
  Step* work = json_get(request->body, "path") ? find_list : make_list;
  return api_may_switch_list(app, error) && begin_search(app, request, work, open_chosen, error);
}
