#include <stdio.h>
#include <string.h>

#include "app/answers/stage_json.h"
#include "app/answers/table_json.h"
#include "app/api/handlers.h"
#include "app/supervisor/commands.h"

static const double LOOK_S = 0.05;

bool api_status(App* app, Request* request, Error* error) {
  (void)error;
  stage_describe_status(&app->supervisor, request->answer);
  return true;
}

bool api_topic(App* app, Request* request, Error* error) {
  for (Topic topic = first_topic(request->access); topic < TOPICS; topic++) {
    if (strcmp(request->part, topic_name(topic)) != 0) continue;
    cJSON_Delete(request->answer);
    request->answer = cJSON_CreateRaw(app->topics.texts[topic]);
    return true;
  }
  return fail_as(error, FAILED_NOT_FOUND, "there is no such topic for this key");
}

bool api_controls(App* app, Request* request, Error* error) {
  (void)app, (void)error;
  tables_describe(request->answer);
  return true;
}

bool api_control(App* app, Request* request, Error* error) {
  return command_control(&app->supervisor, request->part, cJSON_GetNumberValue(request->body),
                         request->sent_s, error);
}

bool api_place(App* app, Request* request, Error* error) {
  return command_song(&app->supervisor, cJSON_GetNumberValue(request->body), request->sent_s,
                      error);
}

bool api_section(App* app, Request* request, Error* error) {
  return command_section(&app->supervisor, cJSON_GetNumberValue(request->body), request->sent_s,
                         error);
}

bool api_test_sound(App* app, Request* request, Error* error) {
  return command_test_sound(&app->supervisor, cJSON_GetNumberValue(request->body), request->sent_s,
                            error);
}

static bool await_latency(App* app, Request* request, Error* error) {
  const LatencyTest* test = &app->supervisor.player.report.latency_test;
  if (test->ended <= *(const unsigned*)request->context) {
    return wall_now_s() < request->sent_s + 2 * TEST_LENGTH_S
               ? request_after_pause(request, LOOK_S, await_latency)
               : fail_as(error, FAILED_UNAVAILABLE, "the clicks were not played to their end");
  }
  double late_ms = 0;
  if (!latency_test_result(test, &late_ms, error)) return false;
  cJSON_AddNumberToObject(request->answer, "lead_ms", round(late_ms));
  return command_control(&app->supervisor, "lead_ms", round(late_ms), wall_now_s(), error) ||
         fail(error, "the hits were %.0f ms late, but %s", late_ms, error->text);
}

bool api_measure_latency(App* app, Request* request, Error* error) {
  unsigned* ended = request_make_context(request, sizeof *ended, error);
  if (!ended) return false;
  *ended = app->supervisor.player.report.latency_test.ended;
  return command_measure_latency(&app->supervisor, request->sent_s, error) &&
         await_latency(app, request, error);
}

// A port is not remembered unless it could be had.
bool api_setup(App* app, Request* request, Error* error) {
  const AppNetwork* network = &app->network;
  const cJSON* given = network->listen_for_osc ? json_get(request->body, "osc_in_port") : NULL;
  int port = 0;
  if (given && !(json_read_whole(given, "the OSC port", 0, UINT16_MAX, &port, error) &&
                 network->listen_for_osc(network->context, port, error))) {
    return false;
  }
  if (command_setup(&app->supervisor, request->body, error)) return true;
  if (given) {
    network->listen_for_osc(network->context, app->supervisor.settings.osc_in_port, &(Error){0});
  }
  return false;
}

bool api_link(const App* app, Access access, char url[URL_SIZE]) {
  const AppNetwork* network = &app->network;
  if (!network->find_address || !network->find_address(network->context, url)) return false;
  (void)snprintf(url + strlen(url), URL_SIZE - strlen(url), "?key=%s",
                 app->supervisor.settings.keys.of[access]);
  return true;
}

bool api_links(App* app, Request* request, Error* error) {
  (void)error;
  cJSON* links = cJSON_AddArrayToObject(request->answer, "links");
  char url[URL_SIZE];
  for (Access access = 0; access < ACCESSES && api_link(app, access, url); access++) {
    cJSON* link = json_append_object(links);
    cJSON_AddStringToObject(link, "access", access_name(access));
    cJSON_AddStringToObject(link, "url", url);
    if (link) cJSON_AddItemToObject(link, "qr_code", app->network.draw_code(url));
  }
  return true;
}

bool api_new_links(App* app, Request* request, Error* error) {
  AccessKeys keys;
  if (!access_make_keys(&keys, error)) return false;
  command_set_keys(&app->supervisor, &keys);
  request->has_new_keys = true;
  return api_links(app, request, error);
}
