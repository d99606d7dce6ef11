#include <string.h>

#include "app/api/handlers.h"
#include "app/api/upload.h"

static Upload* begin(Request* request, void (*clean_up)(App* app, Request* request), Error* error) {
  Upload* upload = request_make_context(request, sizeof *upload, error);
  if (upload) request->clean_up = clean_up;
  return upload;
}

// Only one that has been prepared has a number to answer with.
static void give_back(App* app, Request* request) {
  (void)app;
  Drop* drop = ((Upload*)request->context)->drop;
  if (drop) drop_give_back(drop, json_get(request->answer, "drop") ? DROP_FILLING : DROP_UNUSED);
}

static bool prepare(App* app, Request* request, Error* error) {
  (void)app;
  const Upload* upload = request->context;
  const int64_t bytes = (int64_t)cJSON_GetNumberValue(request->body);
  if (!drop_prepare(upload->drop, bytes, error)) return false;
  cJSON_AddNumberToObject(request->answer, "drop", upload->drop->number);
  return true;
}

bool api_begin_drop(App* app, Request* request, Error* error) {
  if (open_list_is_opening(&app->list)) return request_after_pause(request, 0.01, api_begin_drop);
  double bytes = 0;
  Upload* upload = begin(request, give_back, error);
  if (!upload || !json_read_number(request->body, "the size", 0, 1e15, &bytes, error)) return false;
  upload->drop = drops_begin(&app->drops, open_list_text(&app->list)->path, error);
  return upload->drop && request_after_work(request, &app->copying, prepare, NULL);
}

static void end_upload(App* app, Request* request) {
  (void)app;
  Upload* upload = request->context;
  upload_end(upload);
  if (upload->drop) drop_end_upload(upload->drop);
}

static bool check_room(App* app, Request* request, Error* error) {
  (void)app;
  return drop_has_room(((Upload*)request->context)->drop, request->unread, error);
}

bool api_upload(App* app, Request* request, Error* error) {
  if (!*request->name) return fail(error, "a file needs a name");
  if (request->unread < 0) return fail_as(error, FAILED_NO_LENGTH, "a file must state its length");
  Upload* upload = begin(request, end_upload, error);
  if (!upload) return false;
  upload->name = request->name;
  upload->drop = drops_begin_upload(&app->drops, request_number(request), request->name,
                                    request->unread, error);
  return upload->drop && request_after_work(request, &app->copying, check_room, upload_receive);
}

bool api_import(App* app, Request* request, Error* error) {
  const cJSON* given = json_get(request->body, "song");
  char song[NAME_SIZE] = "";
  if (given && !json_read_text(given, "a song's title", song, sizeof song, error)) return false;
  Drop* drop = drops_take(&app->drops, request_number(request), error);
  if (!drop) return false;
  memcpy(drop->song, song, NAME_SIZE);
  drop_give_back(drop, DROP_COMPLETE);
  return true;
}

static bool clear(App* app, Request* request, Error* error) {
  (void)app, (void)error;
  drop_clear(((Upload*)request->context)->drop);
  return true;
}

bool api_cancel_drop(App* app, Request* request, Error* error) {
  Upload* upload = begin(request, give_back, error);
  return upload && (upload->drop = drops_take(&app->drops, request_number(request), error)) &&
         request_after_work(request, &app->copying, clear, NULL);
}
