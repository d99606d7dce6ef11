#include "app/http/qr_code.h"
#include "app/server/api.h"
#include "app/server/setup_json.h"
#include "app/server/stage_json.h"
#include "app/supervisor/commands.h"
#include "base/text.h"

Outcome api_status(void* app, Request* request) {
  Supervisor* supervisor = &((App*)app)->supervisor;
  pthread_mutex_lock(&supervisor->lock);
  stage_describe_status(supervisor, request->answer);
  pthread_mutex_unlock(&supervisor->lock);
  return OUTCOME_DONE;
}

Outcome api_topic(void* app, Request* request) {
  for (Topic topic = first_topic(request->access); topic < TOPICS; topic++) {
    char* text = strcmp(request->part, topic_name(topic))
                     ? NULL
                     : screens_copy(&((App*)app)->screens, topic);
    if (!text) continue;
    request_send_json(request, OUTCOME_DONE, text);
    return OUTCOME_DONE;
  }
  return REFUSE(OUTCOME_NOT_FOUND, "there is no such topic for this key");
}

Outcome api_controls(void* app, Request* request) {
  (void)app;
  setup_describe_controls(request->answer);
  return OUTCOME_DONE;
}

Outcome api_control(void* app, Request* request) {
  return command_control(&((App*)app)->supervisor, request->part,
                         cJSON_GetNumberValue(request->body), request_sent_s(request));
}

Outcome api_place(void* app, Request* request) {
  return command_song(&((App*)app)->supervisor, cJSON_GetNumberValue(request->body),
                      request_sent_s(request));
}

Outcome api_test_sound(void* app, Request* request) {
  return command_test_sound(&((App*)app)->supervisor, cJSON_GetNumberValue(request->body),
                            request_sent_s(request));
}

// A port is not remembered unless it could be had.
Outcome api_setup(void* context, Request* request) {
  App* app = context;
  const cJSON* given = json_get(request->body, "osc_in_port");
  int port = 0;
  if (given && !json_read_whole(given, "the OSC port", 0, UINT16_MAX, &port)) return OUTCOME_WRONG;
  if (given && !osc_input_listen(&app->osc, port)) return OUTCOME_CONFLICT;
  const Outcome outcome = command_setup(&app->supervisor, request->body);
  pthread_mutex_lock(&app->supervisor.lock);
  port = app->supervisor.memory.osc_in_port;
  pthread_mutex_unlock(&app->supervisor.lock);
  if (given && outcome != OUTCOME_DONE) osc_input_listen(&app->osc, port);
  return outcome;
}

bool api_link(App* app, Access access, char url[URL_SIZE]) {
  char address[ADDRESS_SIZE];
  if (!app->http.is_on_lan) return false;
  if (!network_own_address(address)) text_copy(address, sizeof address, "127.0.0.1");
  pthread_mutex_lock(&app->supervisor.lock);
  (void)snprintf(url, URL_SIZE, "http://%s:%d/?key=%s", address, app->http.port,
                 app->supervisor.memory.keys.of[access]);
  pthread_mutex_unlock(&app->supervisor.lock);
  return true;
}

Outcome api_links(void* app, Request* request) {
  cJSON* links = cJSON_AddArrayToObject(request->answer, "links");
  char url[URL_SIZE];
  for (Access access = 0; access < ACCESSES && api_link(app, access, url); access++) {
    cJSON* link = json_append_object(links);
    cJSON_AddStringToObject(link, "access", access_name(access));
    cJSON_AddStringToObject(link, "url", url);
    if (link) cJSON_AddItemToObject(link, "qr_code", qr_code_rows(url));
  }
  return OUTCOME_DONE;
}

// The device that asks keeps its access.
Outcome api_new_links(void* context, Request* request) {
  App* app = context;
  AccessKeys keys;
  if (!access_make_keys(&keys)) return OUTCOME_UNAVAILABLE;
  pthread_mutex_lock(&app->supervisor.lock);
  app->supervisor.memory.keys = keys;
  app->supervisor.keys_changed++;
  supervisor_apply(&app->supervisor);
  http_server_set_keys(&app->http, &keys);
  pthread_mutex_unlock(&app->supervisor.lock);
  request_keep_key(request, keys.of[ACCESS_COMMAND]);
  return api_links(app, request);
}
