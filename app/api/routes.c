#include "app/api/routes.h"

#include <stdlib.h>
#include <string.h>

#include "app/api/handlers.h"
#include "base/text.h"

enum { LARGEST_BODY = 1 << 16 };

typedef struct {
  const char* method;  // the body of a POST is read as JSON
  const char* path;    // one part may be a *
  Access needs;
  Step* handle;
} Route;

// Once released, a route is for ever.
static const Route ROUTES[] = {
    {"GET", "/api/status", ACCESS_LOOK, api_status},
    {"GET", "/api/topics/*", ACCESS_LOOK, api_topic},
    {"GET", "/api/controls", ACCESS_LOOK, api_controls},
    {"POST", "/api/controls/*", ACCESS_COMMAND, api_control},
    {"POST", "/api/place", ACCESS_COMMAND, api_place},
    {"POST", "/api/section", ACCESS_COMMAND, api_section},
    {"POST", "/api/practice", ACCESS_COMMAND, api_practise},
    {"GET", "/api/tempo", ACCESS_LOOK, api_tempo},
    {"POST", "/api/setup", ACCESS_COMMAND, api_setup},
    {"POST", "/api/test-sound", ACCESS_COMMAND, api_test_sound},
    {"POST", "/api/latency", ACCESS_COMMAND, api_measure_latency},
    {"POST", "/api/demo", ACCESS_COMMAND, api_demo},
    {"GET", "/api/links", ACCESS_COMMAND, api_links},
    {"POST", "/api/links", ACCESS_COMMAND, api_new_links},
    {"GET", "/api/lists", ACCESS_COMMAND, api_lists},
    {"POST", "/api/lists", ACCESS_COMMAND, api_open_list},
    {"DELETE", "/api/lists", ACCESS_COMMAND, api_delete_list},
    {"POST", "/api/set", ACCESS_COMMAND, api_change_set},
    {"GET", "/api/library", ACCESS_COMMAND, api_library},
    {"POST", "/api/library", ACCESS_COMMAND, api_change_library},
    {"GET", "/api/gig", ACCESS_COMMAND, api_export_gig},
    {"PUT", "/api/gig", ACCESS_COMMAND, api_import_gig},
    {"POST", "/api/songs", ACCESS_COMMAND, api_add_song},
    {"GET", "/api/songs/*", ACCESS_COMMAND, api_song},
    {"POST", "/api/songs/*", ACCESS_COMMAND, api_change_song},
    {"GET", "/api/songs/*/sound", ACCESS_COMMAND, api_song_sound},
    {"POST", "/api/undo", ACCESS_COMMAND, api_undo},
    {"POST", "/api/rehearsal", ACCESS_COMMAND, api_begin_rehearsal},
    {"POST", "/api/rehearsal/end", ACCESS_COMMAND, api_end_rehearsal},
    {"DELETE", "/api/rehearsal", ACCESS_COMMAND, api_cancel_rehearsal},
    {"POST", "/api/drops", ACCESS_COMMAND, api_begin_drop},
    {"PUT", "/api/drops/*", ACCESS_COMMAND, api_upload},
    {"POST", "/api/drops/*", ACCESS_COMMAND, api_import},
    {"DELETE", "/api/drops/*", ACCESS_COMMAND, api_cancel_drop},
};

static bool matches(const char* pattern, const char* path, char part[PART_SIZE]) {
  const size_t before = strcspn(pattern, "*");
  if (!pattern[before]) return !strcmp(pattern, path);
  if (strncmp(pattern, path, before) != 0) return false;
  const size_t size = strcspn(path + before, "/");
  if (!size || size >= PART_SIZE) return false;
  text_copy(part, size + 1, path + before);
  return !strcmp(pattern + before + 1, path + before + size);
}

// Until its handler's turn, the request keeps that as its work.
static bool parse_body(App* app, Request* request, Error* error) {
  request->piece[request->piece_size] = '\0';
  if (!request->unread) request->body = json_parse((char*)request->piece, request->piece_size);
  return request->body ? request->work(app, request, error)
                       : fail(error, "the request is not JSON");
}

static bool follow_route(Request* request, const Route* route, Error* error) {
  request->next = request->work = route->handle;
  if (request->access < route->needs) {
    return fail_as(error, FAILED_FORBIDDEN, "this device's key is only for looking");
  }
  if (strcmp(route->method, "POST") != 0 || !request->unread) return true;
  if (request->unread < 0) {
    return fail_as(error, FAILED_NO_LENGTH, "a request must state its length");
  }
  return request->unread <= LARGEST_BODY
             ? request_after_reading(request, parse_body, error)
             : fail_as(error, FAILED_TOO_LARGE, "a request may have up to 64 KiB");
}

static bool find_route(Request* request, const RequestHead* head, Error* error) {
  for (const Route* route = ROUTES; route < ROUTES + COUNT_OF(ROUTES); route++) {
    if (!strcmp(route->method, head->method) && matches(route->path, head->path, request->part)) {
      return follow_route(request, route, error);
    }
  }
  return fail_as(error, FAILED_NOT_FOUND,
                 strcmp(head->method, "GET") ? "nothing at that address takes that method"
                                             : "there is nothing at that address");
}

Request* api_begin(App* app, const RequestHead* head, const Error* refusal) {
  Request* request = calloc(1, sizeof *request);
  if (!request) return NULL;
  request->access = head->access;
  text_copy(request->name, PATH_SIZE, head->name ? head->name : "");
  text_copy(request->body_path, PATH_SIZE, head->body_path ? head->body_path : "");
  request->sent_s = fmin(head->sent_s, wall_now_s());
  request->unread = head->size;
  request->answer = cJSON_CreateObject();
  request->app = app;
  request->later = app->requests;
  app->requests = request;
  if (refusal) request->error = *refusal;
  if (refusal || !find_route(request, head, &request->error)) request_refuse(request);
  request_advance(request);
  return request;
}

void api_tell(App* app, const char* path, const char* body) {
  const RequestHead head = {"POST",   path, ACCESS_COMMAND, (int64_t)strlen(body), NULL,
                            INFINITY, NULL};
  Request* request = api_begin(app, &head, NULL);
  if (!request) return;
  request_give(request, body, strlen(body));
  request->is_abandoned = true;
}
