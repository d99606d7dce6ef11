#include "app/server/app.h"

#include <limits.h>
#include <stdlib.h>

#include "app/http/qr_code.h"
#include "app/server/api.h"
#include "app/server/routes.h"
#include "app/server/set_json.h"
#include "app/server/setup_json.h"
#include "app/server/stage_json.h"
#include "app/supervisor/autosave.h"
#include "app/system/disk.h"
#include "app/system/program.h"
#include "base/text.h"
#include "setlist/clip_files.h"
#include "system/file.h"
#include "system/wall_clock.h"

static const double LAST_APP_ENDS_S = 1;     // one that has just been killed still has its lock
static const double LAST_SERVER_ENDS_S = 6;  // and so has its sound server
static const double NETWORK_S = 2;  // between looks at an address or a port that may come late

// Static, since an import that is under way is not waited for at the end.
static App app = {.opening = PTHREAD_MUTEX_INITIALIZER,
                  .osc = {.lock = PTHREAD_MUTEX_INITIALIZER, .supervisor = &app.supervisor}};
static Autosave keeper = {.supervisor = &app.supervisor};
static AppFaults faults;
static char state_folder[PATH_SIZE];

static void tell_of_list(void* context) {
  const OpenList* list = context;
  supervisor_take_list(&app.supervisor, list->text.path, list->last_good, &list->text.list,
                       list->version + app.checks.files_changed);
  screens_publish(&app.screens, TOPIC_SET, set_describe(list, &app.checks));
}

static void tell_of_import(void* screens, const ImportNews* news) {
  screens_publish(screens, TOPIC_IMPORT, set_describe_import(news));
}

// Returns whether the memory or the devices had changed.
static bool tell_of_player(void) {
  static unsigned told_changes = UINT_MAX;
  Supervisor* supervisor = &app.supervisor;
  pthread_mutex_lock(&supervisor->lock);
  faults.unsaved = keeper.failure;
  cJSON* stage = stage_describe(supervisor, &faults);
  cJSON* setup = supervisor->changes != told_changes ? setup_describe(supervisor) : NULL;
  told_changes = supervisor->changes;
  pthread_mutex_unlock(&supervisor->lock);
  screens_publish(&app.screens, TOPIC_STAGE, stage);
  if (setup) screens_publish(&app.screens, TOPIC_SETUP, setup);
  return setup != NULL;
}

static void say_new_links(Say say) {
  static const char* const USES[ACCESSES] = {"For the band's phones, to look",
                                             "For your own, to command"};
  static char said[ACCESSES][URL_SIZE];
  char url[URL_SIZE];
  for (Access access = 0; access < ACCESSES && api_link(&app, access, url); access++) {
    if (!strcmp(url, said[access])) continue;
    text_copy(said[access], URL_SIZE, url);
    say("%s: %s", USES[access], url);
    qr_code_say(url, say);
  }
}

static bool find_folders(void) {
  ServerOrders* orders = &app.supervisor.server.orders;
  return disk_user_folder(FOLDER_OF_STATE, state_folder) &&
         disk_join(keeper.path, state_folder, "app.json") &&
         disk_join(app.supervisor.client.lock, state_folder, "player.lock") &&
         disk_join(orders->players_lock, state_folder, "player.lock") &&
         disk_join(orders->own_lock, state_folder, "server.lock") &&
         disk_join(app.list.copies, state_folder, "lists") &&
         disk_user_folder(FOLDER_OF_DATA, app.own_list) &&
         disk_join(app.own_list, app.own_list, "sets/My set.txt");
}

// Choosing the menu entry a second time shows the page again.
static bool point_to_running_app(const AppOptions* options, const char* lock) {
  char url[URL_SIZE] = "";
  FileBytes file;
  if (!file_read(lock, sizeof url - 1, &file)) memcpy(url, file.bytes, file.size);
  free(file.bytes);
  if (!*url || !options->opens_browser || options->list || options->is_on_lan) {
    return complain("the app is running already%s%s: end that one first", *url ? ", at " : "", url);
  }
  options->say("Forebeat is running already, at %s", url);
  program_open_browser(url);
  return true;
}

static void announce(const AppOptions* options, const char* lock) {
  char url[URL_SIZE];
  (void)snprintf(url, sizeof url, "http://127.0.0.1:%d/", app.http.port);
  FILE* file = fopen(lock, "we");
  if (file) (void)fputs(url, file);
  if (file) (void)fclose(file);
  options->say("Forebeat is at %s", url);
  if (options->opens_browser) program_open_browser(url);
}

static bool choose_list(const char* given, AppSettings* memory, char path[PATH_SIZE]) {
  if (!given) {
    text_copy(path, PATH_SIZE, *memory->player.list ? memory->player.list : app.own_list);
    return true;
  }
  if (file_is_folder(given) ||
      (file_is_there(given) ? file_kind(given) : file_kind_by_name(given)) != FILE_TEXT) {
    return complain("%s is not a set list: run `forebeat app`, and drop it on the page", given);
  }
  if (!file_real_folder(given, path)) return complain("%s: its folder is not there", given);
  if (!disk_join(path, path, file_name(given))) return false;
  text_copy(memory->given_list, PATH_SIZE, path);
  return true;
}

static bool remember(const AppOptions* options, char list[PATH_SIZE]) {
  AppSettings* memory = &app.supervisor.memory;
  memory_read(memory, keeper.path, &faults.unread);
  if (*faults.unread.text) complain("%s", faults.unread.text);
  const bool has_keys = strlen(memory->keys.of[ACCESS_LOOK]) == KEY_SIZE - 1 &&
                        strlen(memory->keys.of[ACCESS_COMMAND]) == KEY_SIZE - 1;
  return options->adjust(options->context, memory) && choose_list(options->list, memory, list) &&
         (has_keys || access_make_keys(&memory->keys));
}

static bool start(const AppOptions* options, const char* list) {
  const AppSettings* memory = &app.supervisor.memory;
  app.checks.built_in = options->built_in;
  app.supervisor.say = options->say;
  app.osc.is_on_lan = options->is_on_lan;
  app.checks.list = &app.list;
  app.importer = (Importer){&app.list, &app.drops, tell_of_import, .context = &app.screens};
  app.http = (HttpServer){ROUTES, &app, &app.screens, .is_on_lan = options->is_on_lan};
  supervisor_init(&app.supervisor);
  screens_init(&app.screens);
  drops_init(&app.drops);
  open_list_init(&app.list, tell_of_list, &app.list);
  open_list_open(&app.list, list,
                 !options->list && *memory->song_title && strcmp(list, app.own_list) != 0);
  if (*app.list.error.text) complain("%s", app.list.error.text);
  tell_of_import(&app.screens, &(ImportNews){.is_done = true});
  app.osc.awaited_port = memory->osc_in_port;
  osc_input_retry(&app.osc, &faults.osc);
  if (*faults.osc.text) complain("%s", faults.osc.text);
  tell_of_player();
  return importer_start(&app.importer) &&
         http_server_start(&app.http, options->port, &memory->keys) &&
         song_checks_start(&app.checks) && keeper_start(&keeper);
}

static void* play_demo(void* context) {
  api_play_demo(context);
  return NULL;
}

static void serve(const AppOptions* options) {
  pthread_t demo;
  bool has_demo = false;
  for (double network_s = 0; !program_is_interrupted();) {
    supervisor_update(&app.supervisor);
    if (tell_of_player()) timed_thread_wake(&keeper.thread);
    if (options->plays_demo && !has_demo && app.supervisor.is_running) {
      has_demo = !pthread_create(&demo, NULL, play_demo, &app);
    }
    if (wall_now_s() < network_s) continue;
    network_s = wall_now_s() + NETWORK_S;
    say_new_links(options->say);
    osc_input_retry(&app.osc, &faults.osc);
  }
  supervisor_end(&app.supervisor);
  if (has_demo) pthread_join(demo, NULL);
}

static void end(void) {
  osc_input_listen(&app.osc, 0);
  http_server_end(&app.http);
  keeper_end(&keeper);
  song_checks_end(&app.checks);
  if (drops_are_busy(&app.drops)) return;
  timed_thread_end(&app.importer.thread);
  open_list_free(&app.list);
  screens_free(&app.screens);
}

bool app_run(const AppOptions* options) {
  char lock[PATH_SIZE];
  char list[PATH_SIZE];
  app.supervisor.client = options->client;
  if (!find_folders() || !disk_join(lock, state_folder, "app.lock")) return false;
  if (disk_make_folder_of(lock)) disk_make_private(state_folder);
  if (!disk_lock(lock, LAST_APP_ENDS_S)) return point_to_running_app(options, lock);
  disk_await_unlocked(app.supervisor.server.orders.own_lock, LAST_SERVER_ENDS_S);
  program_catch_signals();
  if (!remember(options, list) || !start(options, list)) return false;
  announce(options, lock);
  serve(options);
  end();
  return true;
}
