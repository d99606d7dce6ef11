#include "app/http/http_server.h"

#include <string.h>

#include "app/http/page_files.h"
#include "base/numbers.h"
#include "base/text.h"
#include "system/path.h"

#define SOCKET_PATH "/api/socket"
#define TIMEOUT_MS "10000"  // for a request that neither sends nor takes anything

static const char* bearers_key(const Request* request) {
  static const char BEARER[] = "Bearer ";
  const char* authorization = mg_get_header(request->connection, "Authorization");
  const bool has_one = authorization && !strncasecmp(authorization, BEARER, strlen(BEARER));
  return has_one ? authorization + strlen(BEARER) : NULL;
}

// A link to the page itself may be followed from anywhere, and a QR code's has a key in it.
static Outcome let_in(HttpServer* server, Request* request) {
  const struct mg_request_info* info = mg_get_request_info(request->connection);
  const bool is_page = info->local_uri && !strcmp(info->local_uri, "/");
  const char* cookies = mg_get_header(request->connection, "Cookie");
  const char* bearers = bearers_key(request);
  char linked[KEY_SIZE];
  char cookie[KEY_SIZE];
  const bool is_link = !bearers && request_query(request, "key", linked, KEY_SIZE);
  const Caller caller = {info->remote_addr,
                         mg_get_header(request->connection, "Host"),
                         mg_get_header(request->connection, "Origin"),
                         is_page ? NULL : mg_get_header(request->connection, "Sec-Fetch-Site"),
                         is_link ? linked : bearers,
                         mg_get_cookie(cookies, KEY_COOKIE, cookie, KEY_SIZE) > 0 ? cookie : NULL};
  pthread_mutex_lock(&server->lock);
  const AccessKeys* keys = server->is_on_lan ? &server->keys : NULL;
  const Outcome outcome = access_check(&caller, keys, &request->access);
  const bool keeps = outcome == OUTCOME_DONE && is_link && access_is_worth_keeping(&caller, keys);
  pthread_mutex_unlock(&server->lock);
  if (keeps) request_keep_key(request, linked);
  return outcome;
}

static bool matches(const char* pattern, const char* path, char part[PART_SIZE]) {
  const size_t before = strcspn(pattern, "*");
  if (!pattern[before]) return !strcmp(pattern, path);
  if (strncmp(pattern, path, before) != 0) return false;
  const size_t size = strcspn(path + before, "/");
  if (!size || size >= PART_SIZE) return false;
  text_copy(part, size + 1, path + before);
  return !strcmp(pattern + before + 1, path + before + size);
}

static Outcome send_page_file(Request* request, const char* path) {
  static const char* const TYPES[][2] = {{".html", "text/html; charset=utf-8"},
                                         {".js", "text/javascript; charset=utf-8"},
                                         {".css", "text/css; charset=utf-8"},
                                         {".svg", "image/svg+xml"}};
  const char* name = path[1] ? path + 1 : "index.html";
  for (const PageFile* file = PAGE_FILES; file->name; file++) {
    for (int i = 0; !strcmp(file->name, name) && i < COUNT_OF(TYPES); i++) {
      if (strcmp(file_ending(name), TYPES[i][0]) != 0) continue;
      request_send(request, OUTCOME_DONE, TYPES[i][1], file->bytes, file->size);
      return OUTCOME_DONE;
    }
  }
  return REFUSE(OUTCOME_NOT_FOUND, "there is nothing at that address");
}

static Outcome route(const HttpServer* server, Request* request, const char* method,
                     const char* path) {
  for (const Route* each = server->routes; each->method; each++) {
    if (strcmp(each->method, method) != 0 || !matches(each->path, path, request->part)) continue;
    if (request->access < each->needs) {
      return REFUSE(OUTCOME_FORBIDDEN, "this device's key is only for looking");
    }
    const Outcome read = strcmp(method, "POST") ? OUTCOME_DONE : request_read_body(request);
    return read == OUTCOME_DONE ? each->handle(server->context, request) : read;
  }
  return strcmp(method, "GET")
             ? REFUSE(OUTCOME_NOT_FOUND, "nothing at that address takes that method")
             : send_page_file(request, path);
}

// A person who opens the page is told in plain text.
static void finish(Request* request, Outcome outcome, const char* path, char* complaint) {
  if (*complaint >= 'a' && *complaint <= 'z' && complaint[strcspn(complaint, " .:_")] == ' ') {
    *complaint = (char)(*complaint - 'a' + 'A');  // unless it is the name of a file or a field
  }
  if (outcome != OUTCOME_DONE && !path[1]) {
    request_send(request, outcome, "text/plain; charset=utf-8", complaint, strlen(complaint));
  }
  if (outcome != OUTCOME_DONE) cJSON_AddStringToObject(request->answer, "error", complaint);
  if (request->is_answered) return;
  request_send_json(request, outcome, json_print(request->answer));
  request->answer = NULL;
}

typedef struct {
  struct mg_connection* connection;
  int status;  // of the answer; or 0 for a WebSocket that may go ahead
} Exchange;

static void* answer(void* context) {
  Exchange* exchange = context;
  struct mg_connection* connection = exchange->connection;
  const struct mg_request_info* info = mg_get_request_info(connection);
  HttpServer* server = info->user_data;
  const char* path = info->local_uri && *info->local_uri == '/' ? info->local_uri : "/?";
  Request request = {.connection = connection, .answer = cJSON_CreateObject()};
  Complaints complaints = {0};
  complain_into(&complaints);
  Outcome outcome = let_in(server, &request);
  const bool is_socket = !strcmp(path, SOCKET_PATH) && mg_get_header(connection, "Upgrade");
  if (outcome == OUTCOME_DONE && !is_socket) {
    outcome = route(server, &request, info->request_method, path);
  } else if (outcome == OUTCOME_DONE && !screens_have_room(server->screens, request.access)) {
    outcome = REFUSE(OUTCOME_UNAVAILABLE, "too many screens are open already");
  }
  complain_into(NULL);
  const bool goes_ahead = is_socket && outcome == OUTCOME_DONE;
  if (!goes_ahead) finish(&request, outcome, path, complaints.text);
  cJSON_Delete(request.body);
  cJSON_Delete(request.answer);
  exchange->status = goes_ahead ? 0 : (int)outcome;
  return NULL;
}

static IdleConnections* idle_of(const struct mg_connection* connection) {
  return &((HttpServer*)mg_get_user_data(mg_get_context(connection)))->idle;
}

static int open_connection(const struct mg_connection* connection, void** data) {
  *data = NULL;
  idle_connections_open(idle_of(connection), connection);
  return 0;
}

static void close_connection(const struct mg_connection* connection) {
  idle_connections_close(idle_of(connection), connection);
}

// Each gets a thread of its own, since civetweb's have only 100 kB of stack. A handler may lower
// its priority.
static int begin_request(struct mg_connection* connection) {
  Exchange exchange = {connection, OUTCOME_UNAVAILABLE};
  pthread_t thread;
  idle_connections_ask(idle_of(connection), connection);
  if (!pthread_create(&thread, NULL, answer, &exchange)) pthread_join(thread, NULL);
  return exchange.status;
}

static bool admits(struct mg_connection* connection, Access* access) {
  Request request = {.connection = connection};
  complain_into(&(Complaints){0});
  const Outcome outcome = let_in(mg_get_request_info(connection)->user_data, &request);
  complain_into(NULL);
  *access = request.access;
  return outcome == OUTCOME_DONE;
}

static void serve_screen(struct mg_connection* connection, void* screens) {
  screens_serve(screens, connection, admits);
}

bool http_server_start(HttpServer* server, int port, const AccessKeys* keys) {
  char address[ADDRESS_SIZE + 16];
  char threads[16];
  (void)snprintf(threads, sizeof threads, "%d", MOST_CONNECTIONS);
  (void)snprintf(address, sizeof address, "%s:%d", server->is_on_lan ? "0.0.0.0" : "127.0.0.1",
                 port);
  const char* options[] = {
      "listening_ports", address,       "num_threads", threads, "request_timeout_ms",
      TIMEOUT_MS,        "tcp_nodelay", "1",           NULL};
  pthread_mutex_init(&server->lock, NULL);
  pthread_mutex_init(&server->idle.lock, NULL);
  server->keys = *keys;
  mg_init_library(0);
  server->civetweb = mg_start(&(struct mg_callbacks){.init_connection = open_connection,
                                                     .begin_request = begin_request,
                                                     .connection_close = close_connection},
                              server, options);
  if (!server->civetweb) {
    return complain("cannot listen on port %d, which may be in use: give another with --port",
                    port);
  }
  mg_set_websocket_handler(server->civetweb, SOCKET_PATH, NULL, serve_screen, NULL, NULL,
                           server->screens);
  struct mg_server_port listening;
  mg_get_server_ports(server->civetweb, 1, &listening);
  server->port = listening.port;
  return true;
}

void http_server_set_keys(HttpServer* server, const AccessKeys* keys) {
  pthread_mutex_lock(&server->lock);
  server->keys = *keys;
  pthread_mutex_unlock(&server->lock);
  screens_wake(server->screens);
}

void http_server_end(HttpServer* server) {
  screens_close(server->screens);
  mg_stop(server->civetweb);
  mg_exit_library();
}
