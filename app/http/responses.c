#include "app/http/responses.h"

#include <stdio.h>
#include <string.h>

#include "app/http/page_files.h"

static struct MHD_Response* make(const void* bytes, size_t size, const char* type,
                                 enum MHD_ResponseMemoryMode mode) {
  struct MHD_Response* response = MHD_create_response_from_buffer(size, (void*)bytes, mode);
  if (response) MHD_add_response_header(response, "Content-Type", type);
  return response;
}

struct MHD_Response* response_of_answer(Request* request, bool is_for_person) {
  const char* cause = request->error.text;
  if (is_for_person) {
    return make(cause, strlen(cause), "text/plain; charset=utf-8", MHD_RESPMEM_MUST_COPY);
  }
  char* text = json_print(request->answer);
  request->answer = NULL;
  return text ? make(text, strlen(text), "application/json", MHD_RESPMEM_MUST_FREE) : NULL;
}

struct MHD_Response* response_of_page_file(const char* path) {
  static const char* const TYPES[][2] = {{".html", "text/html; charset=utf-8"},
                                         {".js", "text/javascript; charset=utf-8"},
                                         {".css", "text/css; charset=utf-8"},
                                         {".svg", "image/svg+xml"}};
  const char* name = strcmp(path, "/") ? path + (*path == '/') : "index.html";
  for (const PageFile* file = PAGE_FILES; file->name; file++) {
    for (int i = 0; !strcmp(file->name, name) && i < COUNT_OF(TYPES); i++) {
      if (strcmp(file_ending(name), TYPES[i][0]) != 0) continue;
      return make(file->bytes, file->size, TYPES[i][1], MHD_RESPMEM_PERSISTENT);
    }
  }
  return NULL;
}

// The page may load nothing from elsewhere, run nothing but its own files, and not be framed.
enum MHD_Result response_send(struct MHD_Connection* connection, struct MHD_Response* response,
                              const Error* error, const char* key) {
  static const char* const HEADERS[][2] = {
      {"Connection", "close"},
      {"Cache-Control", "no-store"},
      {"X-Content-Type-Options", "nosniff"},
      {"Referrer-Policy", "same-origin"},
      {"Content-Security-Policy",
       "default-src 'self'; connect-src 'self' ws:; frame-ancestors 'none'"}};
  if (!response) return MHD_NO;
  for (int i = 0; i < COUNT_OF(HEADERS); i++) {
    MHD_add_response_header(response, HEADERS[i][0], HEADERS[i][1]);
  }
  char cookie[128];
  (void)snprintf(cookie, sizeof cookie,
                 KEY_COOKIE "=%s; Path=/; Max-Age=31536000; HttpOnly; SameSite=Lax", key);
  if (*key) MHD_add_response_header(response, "Set-Cookie", cookie);
  const enum MHD_Result result = MHD_queue_response(connection, request_status(error), response);
  MHD_destroy_response(response);
  return result;
}
