#include "web/api/exports.h"

#include <stdio.h>
#include <stdlib.h>

#include "app/api/app.h"
#include "app/api/routes.h"
#include "web/system/script.h"

static App app;

static void write_log(void* context, LogLevel level, const char* line) {
  (void)context;
  if (level != LOG_NEWS) puts(line);
}

// A tab is closed with no time to say so, and the page keeps the note of whether that was in a
// song.
static bool adjust(const void* was_interrupted, AppSettings* settings, Error* error) {
  (void)error;
  settings->was_interrupted = *(const bool*)was_interrupted;
  return true;
}

FOR_SCRIPTS const char* web_start(bool was_interrupted) {
  static Error error;
  const AppOptions options = {.client = {.name = "forebeat", .bundle = "/bundle"},
                              .log = {write_log, NULL},
                              .adjust = adjust,
                              .context = &was_interrupted};
  setenv("XDG_DATA_HOME", "/stored/data", true);
  setenv("XDG_STATE_HOME", "/stored/state", true);
  return app_start(&app, &options, &error) ? NULL : error.text;
}

FOR_SCRIPTS void web_turn(void) { app_update(&app); }

FOR_SCRIPTS const char* web_topic(int topic) {
  return topic < TOPICS ? app.topics.texts[topic] : NULL;
}

FOR_SCRIPTS unsigned web_topic_edition(int topic) { return app.topics.editions[topic]; }

FOR_SCRIPTS Request* web_request(const char* method, const char* path, const char* name,
                                 double size, double sent_s, const char* body_path) {
  const RequestHead head = {method, path, ACCESS_COMMAND, (int64_t)size, name, sent_s, body_path};
  return api_begin(&app, &head, NULL);
}

FOR_SCRIPTS RequestState web_request_state(const Request* request) { return request->state; }

FOR_SCRIPTS const char* web_request_file_type(const Request* request) { return request->file_type; }

FOR_SCRIPTS unsigned web_request_status(const Request* request) {
  return request_status(&request->error);
}

FOR_SCRIPTS char* web_request_answer(Request* request) {
  char* text = json_print(request->answer);
  request->answer = NULL;
  return text;
}
