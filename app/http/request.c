#include "app/http/request.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "setlist/values.h"
#include "system/wall_clock.h"

int64_t request_size(const Request* request) {
  const int64_t size = mg_get_request_info(request->connection)->content_length;
  return mg_get_header(request->connection, "Transfer-Encoding") ? -1 : size > 0 ? size : 0;
}

int request_read(void* request, void* bytes, size_t room) {
  return mg_read(((Request*)request)->connection, bytes, room);
}

Outcome request_read_body(Request* request) {
  const int64_t size = request_size(request);
  if (size < 0) return REFUSE(OUTCOME_NO_LENGTH, "a request must state its length");
  if (size > LARGEST_BODY) return REFUSE(OUTCOME_TOO_LARGE, "a request may have up to 64 KiB");
  if (!size) return OUTCOME_DONE;
  char text[LARGEST_BODY + 1];
  text[size] = '\0';
  if (request_read(request, text, (size_t)size) == size) {
    request->body = json_parse(text, (size_t)size);
  }
  return request->body ? OUTCOME_DONE : REFUSE(OUTCOME_WRONG, "the request is not JSON");
}

int request_number(const Request* request) {
  const char* digits = request->part;
  int number = 0;
  return take_whole(&digits, &number) && !*digits ? number : 0;
}

bool request_query(const Request* request, const char* name, char* value, size_t room) {
  const char* query = mg_get_request_info(request->connection)->query_string;
  const int size = query ? mg_get_var(query, strlen(query), name, value, room) : -1;
  return size > 0 && strlen(value) == (size_t)size;
}

double request_sent_s(const Request* request) {
  char sent_ms[32];
  const double now_s = wall_now_s();
  return request_query(request, "sent_ms", sent_ms, sizeof sent_ms)
             ? fmin(strtod(sent_ms, NULL) / 1000, now_s)
             : now_s;
}

void request_keep_key(Request* request, const char* key) {
  (void)snprintf(
      request->headers, sizeof request->headers,
      "Set-Cookie: " KEY_COOKIE "=%s; Path=/; Max-Age=31536000; HttpOnly; SameSite=Lax\r\n", key);
}

// The page may load nothing from elsewhere, run nothing but its own files, and not be framed.
static void send_head(Request* request, Outcome outcome, const char* type, size_t size) {
  request->is_answered = true;
  mg_printf(request->connection,
            "HTTP/1.1 %d %s\r\n"
            "Content-Type: %s\r\n"
            "Content-Length: %zu\r\n"
            "Connection: close\r\n"
            "Cache-Control: no-store\r\n"
            "X-Content-Type-Options: nosniff\r\n"
            "Referrer-Policy: same-origin\r\n"
            "Content-Security-Policy: default-src 'self'; connect-src 'self' ws:; "
            "frame-ancestors 'none'\r\n"
            "%s\r\n",
            outcome, mg_get_response_code_text(request->connection, (int)outcome), type, size,
            request->headers);
}

void request_send(Request* request, Outcome outcome, const char* type, const void* bytes,
                  size_t size) {
  send_head(request, outcome, type, size);
  mg_write(request->connection, bytes, size);
}

void request_send_json(Request* request, Outcome outcome, char* text) {
  request_send(request, outcome, "application/json", text, text ? strlen(text) : 0);
  free(text);
}

static ssize_t write_bytes(void* connection, const char* bytes, size_t size) {
  const int written = mg_write(connection, bytes, size);
  return written > 0 ? written : 0;
}

FILE* request_stream(Request* request, const char* type, size_t size) {
  FILE* stream =
      fopencookie(request->connection, "w", (cookie_io_functions_t){.write = write_bytes});
  if (stream) send_head(request, OUTCOME_DONE, type, size);
  return stream;
}
