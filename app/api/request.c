#include "app/api/request.h"

#include <stdlib.h>
#include <string.h>

#include "setlist/values.h"
#include "system/wall_clock.h"

static void end_steps(Request* request) {
  if (request->clean_up) request->clean_up(request->app, request);
  request->clean_up = NULL;
  request->state = REQUEST_ANSWERED;
}

void request_refuse(Request* request) {
  char* cause = request->error.text;
  if (*cause >= 'a' && *cause <= 'z' && cause[strcspn(cause, " .:_")] == ' ') {
    *cause = (char)(*cause - 'a' + 'A');  // unless it is the name of a file or a field
  }
  cJSON_AddStringToObject(request->answer, "error", cause);
  end_steps(request);
}

static bool can_go_on(const Request* request) {
  return request->state == REQUEST_BUSY && !request->job.is_busy && !request->change.is_waiting &&
         wall_now_s() >= request->due_s;
}

void request_advance(Request* request) {
  if (request->is_abandoned && request->state != REQUEST_ANSWERED) request->state = REQUEST_BUSY;
  while (can_go_on(request)) {
    Step* step = request->next;
    Error error;
    request->next = NULL;
    if (*request->error.text) {
      request_refuse(request);
    } else if (!step) {
      end_steps(request);
    } else if (!step(request->app, request, &error)) {
      request->error = error;
      request_refuse(request);
    }
  }
}

size_t request_give(Request* request, const void* bytes, size_t size) {
  if (request->state != REQUEST_READING) return 0;
  size = (size_t)fmin((double)size,
                      fmin((double)request->unread, (double)(PIECE_BYTES - request->piece_size)));
  memcpy(request->piece + request->piece_size, bytes, size);
  request->piece_size += size;
  request->unread -= (int64_t)size;
  if (!request->unread || request->piece_size == PIECE_BYTES) request->state = REQUEST_BUSY;
  request_advance(request);
  return size;
}

size_t request_take(Request* request, void* bytes, size_t room) {
  if (request->state != REQUEST_WRITING) return 0;
  const size_t left = request->piece_size - request->piece_taken;
  const size_t size = left < room ? left : room;
  if (size) memcpy(bytes, request->piece + request->piece_taken, size);
  request->piece_taken += size;
  if (size == left) request->state = REQUEST_BUSY;
  request_advance(request);
  return size;
}

void request_abandon(Request* request) {
  request->is_abandoned = true;
  if (request->state == REQUEST_ANSWERED) *request->error.text = '\0';  // its asker has had it
  request_advance(request);
}

bool request_after_pause(Request* request, double pause_s, Step* next) {
  request->due_s = wall_now_s() + pause_s;
  request->next = next;
  return true;
}

static void do_work(void* context) {
  Request* request = context;
  Error error;
  if (!request->work(request->app, request, &error)) request->error = error;
}

bool request_after_work(Request* request, JobQueue* queue, Step* work, Step* next) {
  request->work = work;
  request->next = next;
  job_start(&request->job, queue, do_work, request);
  return true;
}

bool request_after_change(Request* request, OpenList* list, ListChange change, Step* next) {
  request->change = change;
  request->next = next;
  open_list_change(list, &request->change);
  return true;
}

bool request_after_reading(Request* request, Step* next, Error* error) {
  if (!request->piece) {
    request->piece = malloc((size_t)fmin((double)request->unread, PIECE_BYTES) + 1);
  }
  request->piece_size = 0;
  request->next = next;
  if (request->unread && !request->is_abandoned) request->state = REQUEST_READING;
  return request->piece || fail_for_memory(error);
}

bool request_after_writing(Request* request, Step* next) {
  request->piece_taken = 0;
  request->next = next;
  if (!request->is_abandoned) request->state = REQUEST_WRITING;
  return true;
}

void* request_make_context(Request* request, size_t size, Error* error) {
  request->context = calloc(1, size);
  if (!request->context) fail_for_memory(error);
  return request->context;
}

int request_number(const Request* request) {
  const char* digits = request->part;
  int number = 0;
  return take_whole(&digits, &number) && !*digits ? number : 0;
}

void request_free(Request* request) {
  end_steps(request);
  cJSON_Delete(request->body);
  cJSON_Delete(request->answer);
  free(request->piece);
  free(request->context);
  free(request);
}

unsigned request_status(const Error* error) {
  static const unsigned STATUSES[FAILURES] = {
      [FAILED_WRONG] = 400,     [FAILED_NO_KEY] = 401,     [FAILED_FORBIDDEN] = 403,
      [FAILED_NOT_FOUND] = 404, [FAILED_CONFLICT] = 409,   [FAILED_NO_LENGTH] = 411,
      [FAILED_TOO_LARGE] = 413, [FAILED_WRONG_TYPE] = 415, [FAILED_UNAVAILABLE] = 503,
      [FAILED_UNWRITTEN] = 507};
  return *error->text ? STATUSES[error->kind] : 200;
}
