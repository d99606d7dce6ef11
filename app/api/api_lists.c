#include <stdlib.h>
#include <string.h>

#include "app/answers/set_json.h"
#include "app/api/handlers.h"
#include "app/edit/list_edit.h"
#include "app/edit/transaction.h"
#include "app/library/list_files.h"
#include "app/library/moving_in.h"
#include "app/supervisor/commands.h"
#include "app/system/disk.h"
#include "base/text.h"
#include "setlist/keys.h"
#include "system/file.h"

typedef struct {
  char open[PATH_SIZE], given[PATH_SIZE];  // the lists whose folders are looked in
  char chosen[PATH_SIZE];
} ListSearch;

static ListSearch* begin_search(App* app, Request* request, Error* error) {
  ListSearch* search = request_make_context(request, sizeof *search, error);
  if (!search) return NULL;
  text_copy(search->open, PATH_SIZE, open_list_text(&app->list)->path);
  text_copy(search->given, PATH_SIZE, app->supervisor.settings.given_list);
  return search;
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
  return begin_search(app, request, error) &&
         request_after_work(request, &app->reading, describe_lists, NULL);
}

// Only one that has been offered.
static bool find_list(void* context, Error* error) {
  Request* request = context;
  ListSearch* search = request->context;
  if (!json_read_text(json_get(request->body, "path"), "a path", search->chosen, PATH_SIZE,
                      error)) {
    return false;
  }
  Paths lists = find_lists(request->app, search);
  bool is_offered = false;
  for (int i = 0; i < lists.count; i++) is_offered |= !strcmp(lists.at[i], search->chosen);
  paths_free(&lists);
  return is_offered || fail_as(error, FAILED_NOT_FOUND, "there is no such list");
}

static bool read_name(const Request* request, const char* beside, Error* error) {
  char name[PATH_SIZE];
  return json_read_text(json_get(request->body, "name"), "a name", name, sizeof name, error) &&
         list_files_name(beside, name, ((ListSearch*)request->context)->chosen, error);
}

static bool write_list(const char* path, const char* copied, Error* error) {
  Transaction transaction = {0};
  ListText* text = &transaction.text;
  FileBytes old = {0};
  const char* cause =
      copied ? file_read(copied, (size_t)set_list_most_mebibytes(AS_LIST) << 20, &old) : NULL;
  const bool is_written =
      copied ? (!cause || fail(error, "%s: %s", file_name(copied), cause)) &&
                   safe_file_write(path, old.bytes, old.size, error)
             : disk_make_folder_of(path, error) && transaction_begin(&transaction, path, error) &&
                   library_move_in_alone(text, error) && transaction_create(&transaction, error);
  free(old.bytes);
  transaction_end(&transaction);
  return is_written;
}

// The new list shares the open one's songs. The folder of that may have gone with its disk, and a
// typo in it need not stand in the way of an empty one.
static bool make_list(void* context, Error* error) {
  const Request* request = context;
  const ListSearch* search = request->context;
  const bool has_folder = file_real_folder(search->open, (char[PATH_SIZE]){0});
  const bool is_copy = cJSON_IsTrue(json_get(request->body, "copy")) && file_is_there(search->open);
  return read_name(request, has_folder ? search->open : request->app->own_list, error) &&
         (!file_is_there(search->open) || open_list_move_in(search->open, error) || !is_copy) &&
         write_list(search->chosen, is_copy ? search->open : NULL, error);
}

static bool rename_list(void* context, Error* error) {
  const Request* request = context;
  const ListSearch* search = request->context;
  return read_name(request, search->open, error) &&
         (file_is_there(search->open) ? list_files_rename(search->open, search->chosen, error)
                                      : write_list(search->chosen, NULL, error));
}

// The library keeps its songs. Another list is then opened, or the one that a new user starts with.
static bool delete_list(void* context, Error* error) {
  const Request* request = context;
  ListSearch* search = request->context;
  if (file_is_there(search->open) &&
      !(open_list_move_in(search->open, error) && list_files_delete(search->open, error))) {
    return false;
  }
  Paths lists = find_lists(request->app, search);
  text_copy(search->chosen, PATH_SIZE, lists.count ? lists.at[0] : request->app->own_list);
  paths_free(&lists);
  if (!file_is_there(search->chosen)) write_list(search->chosen, NULL, &(Error){0});
  return true;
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

static bool report_change(App* app, Request* request, Error* error) {
  (void)app;
  return list_change_succeeded(&request->change, error);
}

static bool open_prepared(App* app, Request* request, bool (*prepare)(void*, Error*),
                          Error* error) {
  const ListSearch* search =
      api_may_switch_list(app, error) ? begin_search(app, request, error) : NULL;
  return search &&
         request_after_change(
             request, &app->list,
             (ListChange){
                 .kind = LIST_OPEN, .context = request, .path = search->chosen, .prepare = prepare},
             report_change);
}

bool api_open_list(App* app, Request* request, Error* error) {
  if (json_get(request->body, "path")) return open_prepared(app, request, find_list, error);
  return open_prepared(app, request,
                       cJSON_IsTrue(json_get(request->body, "rename")) ? rename_list : make_list,
                       error);
}

// It is named, so that a second click cannot delete the next one too.
bool api_delete_list(App* app, Request* request, Error* error) {
  return !strcmp(request->name, open_list_text(&app->list)->path) &&
                 !open_list_is_opening(&app->list)
             ? open_prepared(app, request, delete_list, error)
             : fail_as(error, FAILED_CONFLICT, "only the list that is open can be deleted");
}

static bool change_live(void* body, ListText* text, char label[LABEL_SIZE], Error* error) {
  const cJSON* names = json_get(body, "live");
  StemKinds live = 0;
  if (!cJSON_IsArray(names)) return fail(error, "live must be a list of kinds");
  for (const cJSON* name = names->child; name; name = name->next) {
    StemKind kind = STEM_UNKNOWN;
    if (!json_read_kind(name, &kind, error)) return false;
    if (!kind_is_instrument(kind)) {
      return fail(error, "nobody plays the %s live", stem_kind_name(kind));
    }
    live |= (StemKinds)(1U << kind);
  }
  char value[STEM_KINDS * NAME_SIZE] = "none";
  char* end = value;
  for (StemKind kind = 0; kind < STEM_KINDS; kind++) {
    if (kinds_have(live, kind)) {
      end = stpcpy(stpcpy(end, end > value ? ", " : ""), stem_kind_name(kind));
    }
  }
  text_copy(label, LABEL_SIZE, "who plays live");
  return list_edit_top(text, key_name(KEY_LIVE), text->defaults.key_lines[KEY_LIVE], value, error);
}

bool api_change_set(App* app, Request* request, Error* error) {
  return api_edit(app, request, (ListChange){.editor = change_live, .context = request->body},
                  error);
}
