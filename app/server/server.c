#include "app/server/server.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/api/handlers.h"
#include "app/api/routes.h"
#include "app/http/http_server.h"
#include "app/server/osc_input.h"
#include "app/server/qr_code.h"
#include "app/system/disk.h"
#include "app/system/event_loop.h"
#include "app/system/network.h"
#include "app/system/program.h"
#include "base/text.h"
#include "system/file.h"

static const double LAST_APP_ENDS_S = 1;  // one that has just been killed still has its lock
static const double NETWORK_S = 2;  // between looks at an address or a port that may come late

typedef struct {
  const ServerOptions* options;
  App app;
  HttpServer* http;
  OscInput osc;
  char said[ACCESSES][URL_SIZE];
} AppServer;

static bool listen_for_osc(void* server, int port, Error* error) {
  return osc_input_listen(&((AppServer*)server)->osc, port, error);
}

static bool find_address(void* context, char url[URL_SIZE]) {
  const AppServer* server = context;
  char address[IP_ADDRESS_SIZE];
  if (!server->options->is_on_lan) return false;
  (void)snprintf(url, URL_SIZE, "http://%s:%d/",
                 network_own_address(address) ? address : "127.0.0.1",
                 http_server_port(server->http));
  return true;
}

static void say_new_links(AppServer* server) {
  static const char* const USES[ACCESSES] = {"For the band's phones, to look",
                                             "For your own, to command"};
  const Log log = server->options->app.log;
  char url[URL_SIZE];
  for (Access access = 0; access < ACCESSES && api_link(&server->app, access, url); access++) {
    if (!strcmp(url, server->said[access])) continue;
    text_copy(server->said[access], URL_SIZE, url);
    log_news(log, "%s: %s", USES[access], url);
    qr_code_log(url, log);
  }
}

// Choosing the menu entry a second time shows the page again.
static bool point_to_running_app(const ServerOptions* options, const char* lock, Error* error) {
  char url[URL_SIZE] = "";
  FileBytes file;
  if (!file_read(lock, sizeof url - 1, &file)) memcpy(url, file.bytes, file.size);
  free(file.bytes);
  if (!*url || !options->opens_browser || options->app.list || options->is_on_lan) {
    return fail(error, "the app is running already%s%s: end that one first", *url ? ", at " : "",
                url);
  }
  log_news(options->app.log, "Forebeat is running already, at %s", url);
  program_open_browser(url);
  return true;
}

static void announce(const AppServer* server, const char* lock) {
  char url[URL_SIZE];
  (void)snprintf(url, sizeof url, "http://127.0.0.1:%d/", http_server_port(server->http));
  FILE* file = fopen(lock, "we");
  if (file) (void)fputs(url, file);
  if (file) (void)fclose(file);
  log_news(server->options->app.log, "Forebeat is at %s", url);
  if (server->options->opens_browser) program_open_browser(url);
}

static bool start(AppServer* server, Error* error) {
  const ServerOptions* options = server->options;
  App* app = &server->app;
  app->network = (AppNetwork){server, listen_for_osc, find_address, qr_code_rows};
  if (!app_start(app, &options->app, error)) return false;
  server->osc =
      (OscInput){app, options->is_on_lan, .awaited_port = app->supervisor.settings.osc_in_port};
  osc_input_retry(&server->osc, &app->faults.osc);
  if (*app->faults.osc.text) log_write(options->app.log, LOG_ERROR, "%s", app->faults.osc.text);
  server->http = http_server_start(app, options->port, options->is_on_lan, error);
  return server->http != NULL;
}

static void serve(AppServer* server) {
  App* app = &server->app;
  bool awaits_demo = server->options->plays_demo;
  for (double network_s = 0; !program_is_interrupted();) {
    osc_input_update(&server->osc);
    http_server_listen(server->http);
    if (awaits_demo && player_is_running(&app->supervisor.player)) {
      awaits_demo = false;
      api_tell(app, "/api/demo", "");
    }
    if (wall_now_s() >= network_s) {
      network_s = wall_now_s() + NETWORK_S;
      say_new_links(server);
      osc_input_retry(&server->osc, &app->faults.osc);
    }
    app_update(app);
    event_loop_wait(http_server_answer(server->http) ? 0 : APP_TURN_S);
  }
}

bool server_run(const ServerOptions* options, Error* error) {
  static AppServer server;
  char state[PATH_SIZE];
  char lock[PATH_SIZE];
  if (!disk_user_folder(FOLDER_OF_STATE, state, error) ||
      !disk_join(lock, state, "app.lock", error)) {
    return false;
  }
  if (disk_make_folder_of(lock, &(Error){0})) disk_make_private(state);
  if (!lock_take(&(Lock){0}, lock, LAST_APP_ENDS_S)) {
    return point_to_running_app(options, lock, error);
  }
  program_catch_signals();
  server.options = options;
  if (!start(&server, error)) return false;
  announce(&server, lock);
  serve(&server);
  osc_input_listen(&server.osc, 0, error);
  http_server_end(server.http);
  app_end(&server.app);
  return true;
}
