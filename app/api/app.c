#include "app/api/app.h"

#include <string.h>

#include "app/answers/set_json.h"
#include "app/answers/setup_json.h"
#include "app/answers/stage_json.h"
#include "app/system/disk.h"
#include "base/text.h"
#include "setlist/clip_files.h"

static const double LAST_SERVER_ENDS_S = 6;  // that of an app that has just been killed

static void tell_of_list(App* app) {
  const OpenList* list = &app->list;
  const ListText* text = open_list_text(list);
  supervisor_take_list(&app->supervisor, text->path, list->now.last_good, &text->list,
                       list->version + app->checks.files_changed);
  topics_publish(&app->topics, TOPIC_SET, set_describe(list, &app->checks));
}

static void tell_of_player(App* app) {
  const Supervisor* supervisor = &app->supervisor;
  app->faults.unsaved = app->autosave.failure;
  topics_publish(&app->topics, TOPIC_STAGE,
                 stage_describe(supervisor, &app->lyrics.shown, &app->faults));
  if (supervisor->changes == app->told_changes) return;
  app->told_changes = supervisor->changes;
  topics_publish(&app->topics, TOPIC_SETUP, setup_describe(supervisor));
}

static bool find_folders(App* app, Error* error) {
  Supervisor* supervisor = &app->supervisor;
  ServerOrders* orders = &supervisor->server.orders;
  char state[PATH_SIZE];
  return disk_user_folder(FOLDER_OF_STATE, state, error) &&
         disk_join(app->autosave.path, state, "app.json", error) &&
         disk_join(supervisor->client.lock, state, "player.lock", error) &&
         disk_join(orders->players_lock, state, "player.lock", error) &&
         disk_join(orders->own_lock, state, "server.lock", error) &&
         disk_join(app->list.copies, state, "lists", error) &&
         disk_join(app->built_in, supervisor->client.bundle, "clips/rock.mid", error) &&
         disk_user_folder(FOLDER_OF_DATA, app->own_list, error) &&
         disk_join(app->own_list, app->own_list, "sets/My set.txt", error);
}

static bool choose_list(App* app, const char* given, char path[PATH_SIZE], Error* error) {
  AppSettings* settings = &app->supervisor.settings;
  if (!given) {
    text_copy(path, PATH_SIZE, *settings->player.list ? settings->player.list : app->own_list);
    return true;
  }
  if (file_is_folder(given) ||
      (file_is_there(given) ? file_kind(given) : file_kind_by_name(given)) != FILE_TEXT) {
    return fail(error, "%s is not a set list: run `forebeat app`, and drop it on the page", given);
  }
  if (!file_real_folder(given, path)) return fail(error, "%s: its folder is not there", given);
  if (!disk_join(path, path, file_name(given), error)) return false;
  text_copy(settings->given_list, PATH_SIZE, path);
  return true;
}

static bool read_settings(App* app, const AppOptions* options, Error* error) {
  AppSettings* settings = &app->supervisor.settings;
  if (!app_settings_read(settings, app->autosave.path, &app->faults.unread)) {
    log_write(options->log, LOG_ERROR, "%s", app->faults.unread.text);
  }
  const bool has_keys = strlen(settings->keys.of[ACCESS_LOOK]) == KEY_SIZE - 1 &&
                        strlen(settings->keys.of[ACCESS_COMMAND]) == KEY_SIZE - 1;
  return (!options->adjust || options->adjust(options->context, settings, error)) &&
         (has_keys || access_make_keys(&settings->keys, error));
}

// The list keeps its place in the set, by whichever path it is now reached.
static bool open_list(App* app, const AppOptions* options, Error* error) {
  AppSettings* settings = &app->supervisor.settings;
  char path[PATH_SIZE];
  if (!choose_list(app, options->list, path, error)) return false;
  const bool has_had_songs =
      !options->list && *settings->song_title && strcmp(path, app->own_list) != 0;
  if (!open_list_start(&app->list, path, has_had_songs, error)) return false;
  const char* opened = open_list_text(&app->list)->path;
  if (file_is_same(opened, settings->player.list)) {
    text_copy(settings->player.list, PATH_SIZE, opened);
  }
  if (*app->list.now.error.text) log_write(options->log, LOG_ERROR, "%s", app->list.now.error.text);
  return true;
}

bool app_start(App* app, const AppOptions* options, Error* error) {
  app->supervisor.client = options->client;
  app->supervisor.log = app->autosave.log = options->log;
  app->checks.built_in = app->lyrics.built_in = app->built_in;
  app->list.own_list = app->own_list;
  if (!find_folders(app, error)) return false;
  lock_await_release(app->supervisor.server.orders.own_lock, LAST_SERVER_ENDS_S);
  if (!read_settings(app, options, error) || !open_list(app, options, error)) return false;
  supervisor_init(&app->supervisor);
  tell_of_list(app);
  tell_of_player(app);
  topics_publish(&app->topics, TOPIC_IMPORT, set_describe_import(&(ImportNews){.is_done = true}));
  return importer_start(&app->importer, error) && job_queue_start(&app->checks.queue, error) &&
         job_queue_start(&app->autosave.queue, error) && job_queue_start(&app->reading, error) &&
         job_queue_start(&app->copying, error) && job_queue_start(&app->lyrics.queue, error);
}

static void advance_requests(App* app) {
  for (Request** place = &app->requests; *place;) {
    Request* request = *place;
    request_advance(request);
    if (!request->is_abandoned || request->state != REQUEST_ANSWERED) {
      place = &request->later;
      continue;
    }
    if (*request->error.text) log_write(app->supervisor.log, LOG_ERROR, "%s", request->error.text);
    *place = request->later;
    request_free(request);
  }
}

// A list is published before any request or import that changed it is said to be done.
void app_update(App* app) {
  static ImportNews news;
  supervisor_update(&app->supervisor);
  const bool is_read = open_list_update(&app->list);
  if (song_checks_update(&app->checks, app->list.now.shared) || is_read) tell_of_list(app);
  if (importer_update(&app->importer, &app->drops, &app->list, &news)) {
    topics_publish(&app->topics, TOPIC_IMPORT, set_describe_import(&news));
  }
  stage_lyrics_update(&app->lyrics, open_list_text(&app->list),
                      app->supervisor.settings.player.song, app->supervisor.place.edition);
  advance_requests(app);
  autosave_update(&app->autosave, &app->supervisor.settings, app->supervisor.changes);
  tell_of_player(app);
}

void app_end(App* app) {
  supervisor_end(&app->supervisor);
  autosave_end(&app->autosave, &app->supervisor.settings);
  job_queue_end(&app->reading);
  recording_release(app->previewed);
  job_queue_end(&app->copying);
  song_checks_end(&app->checks);
  stage_lyrics_end(&app->lyrics);
  open_list_end(&app->list);
  importer_end(&app->importer);
  while (app->requests) {
    Request* request = app->requests;
    app->requests = request->later;
    request_free(request);
  }
  topics_free(&app->topics);
}
