#include "app/http/http_server.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/api/routes.h"
#include "app/http/responses.h"
#include "app/http/websockets.h"
#include "app/system/event_loop.h"
#include "base/text.h"

#define SOCKET_PATH "/api/socket"

enum { MOST_CONNECTIONS = 256, MOST_IDLE = 40, LONGEST_SILENCE_S = 10, BUFFER_BYTES = 1 << 17 };

// One connection, which has one request.
typedef struct Visit {
  struct MHD_Connection* connection;
  bool is_idle;  // it has yet to ask for anything
  bool is_suspended;
  Request* request;
  int64_t unread;  // bytes of the body, whether or not the request wants them; or -1
  bool has_begun_body;
  Screen* screen;      // while that is opening
  char key[KEY_SIZE];  // for its browser to keep; or empty
  struct Visit* older;
} Visit;

struct HttpServer {
  App* app;
  bool is_on_lan;
  struct MHD_Daemon* daemon;
  Visit* visits;
  WebSockets sockets;
};

static int socket_of(const Visit* visit) {
  return MHD_get_connection_info(visit->connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

// Or they could take every place, and keep Stop from getting through.
static void end_oldest_idle(const HttpServer* server) {
  int idle = 0;
  for (Visit* visit = server->visits; visit; visit = visit->older) {
    if (!visit->is_idle || ++idle <= MOST_IDLE) continue;
    visit->is_idle = false;
    shutdown(socket_of(visit), SHUT_RDWR);
  }
}

static void note_connection(void* context, struct MHD_Connection* connection, void** own,
                            enum MHD_ConnectionNotificationCode code) {
  HttpServer* server = context;
  if (code == MHD_CONNECTION_NOTIFY_STARTED) {
    Visit* visit = *own = malloc(sizeof *visit);
    if (!visit) return;
    *visit = (Visit){.connection = connection, .is_idle = true, .older = server->visits};
    server->visits = visit;
    end_oldest_idle(server);
  } else if (*own) {
    Visit** place = &server->visits;
    while (*place != *own) place = &(*place)->older;
    *place = (*place)->older;
    free(*own);
  }
}

static const char* header(const Visit* visit, const char* name) {
  return MHD_lookup_connection_value(visit->connection, MHD_HEADER_KIND, name);
}

// NULL unless the query has that name, with a value that is text and not too long.
static const char* query(const Visit* visit, const char* name) {
  const char* value = NULL;
  size_t size = 0;
  MHD_lookup_connection_value_n(visit->connection, MHD_GET_ARGUMENT_KIND, name, strlen(name),
                                &value, &size);
  return size && size < PATH_SIZE && strlen(value) == size ? value : NULL;
}

// A link to the page itself may be followed from anywhere, and a QR code's has a key in it.
static bool let_in(const HttpServer* server, Visit* visit, const char* path, Admission* admission,
                   Error* error) {
  static const char BEARER[] = "Bearer ";
  const char* authorization = header(visit, "Authorization");
  const bool has_bearer = authorization && !strncasecmp(authorization, BEARER, strlen(BEARER));
  const union MHD_ConnectionInfo* info =
      MHD_get_connection_info(visit->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
  char address[INET_ADDRSTRLEN] = "";
  inet_ntop(AF_INET, &((struct sockaddr_in*)info->client_addr)->sin_addr, address, sizeof address);
  const Caller caller = {
      address,
      header(visit, "Host"),
      header(visit, "Origin"),
      strcmp(path, "/") ? header(visit, "Sec-Fetch-Site") : NULL,
      has_bearer ? authorization + strlen(BEARER) : query(visit, "key"),
      MHD_lookup_connection_value(visit->connection, MHD_COOKIE_KIND, KEY_COOKIE)};
  const AccessKeys* keys = server->is_on_lan ? &server->app->supervisor.settings.keys : NULL;
  if (!admission_check(&caller, keys, admission, error)) return false;
  if (admission->keeps_key && !has_bearer) text_copy(visit->key, KEY_SIZE, caller.key);
  return true;
}

// Answers at once if it is for the page or a WebSocket, and else begins a request.
static enum MHD_Result begin(HttpServer* server, Visit* visit, const char* method,
                             const char* path) {
  const char* length = header(visit, "Content-Length");
  const char* sent_ms = query(visit, "sent_ms");
  Admission admission = {0};
  Error error = {0};
  const bool may_get = let_in(server, visit, path, &admission, &error) && !strcmp(method, "GET");
  struct MHD_Response* response = may_get ? response_of_page_file(path) : NULL;
  if (response) return response_send(visit->connection, response, &error, visit->key);
  if (may_get && !strcmp(path, SOCKET_PATH) && header(visit, "Upgrade")) {
    response =
        websockets_accept(&server->sockets, visit->connection, admission,
                          server->app->supervisor.settings.keys_changed, &visit->screen, &error);
  }
  if (response) {
    const enum MHD_Result result =
        MHD_queue_response(visit->connection, MHD_HTTP_SWITCHING_PROTOCOLS, response);
    MHD_destroy_response(response);
    return result;
  }
  visit->unread = header(visit, "Transfer-Encoding") ? -1 : length ? strtoll(length, NULL, 10) : 0;
  const RequestHead head = {method,
                            path,
                            admission.access,
                            visit->unread,
                            query(visit, "name"),
                            sent_ms ? strtod(sent_ms, NULL) / 1000 : INFINITY,
                            NULL};
  visit->request = api_begin(server->app, &head, *error.text ? &error : NULL);
  return visit->request ? MHD_YES : MHD_NO;
}

static void suspend(Visit* visit) {
  visit->is_suspended = true;
  MHD_suspend_connection(visit->connection);
}

static ssize_t take_file(void* context, uint64_t position, char* bytes, size_t room) {
  (void)position;
  Visit* visit = context;
  if (visit->request->state == REQUEST_ANSWERED) {
    return *visit->request->error.text ? MHD_CONTENT_READER_END_WITH_ERROR
                                       : MHD_CONTENT_READER_END_OF_STREAM;
  }
  const size_t size = request_take(visit->request, bytes, room);
  if (!size) suspend(visit);
  return (ssize_t)size;
}

static enum MHD_Result send_answer(const HttpServer* server, Visit* visit, const char* path) {
  Request* request = visit->request;
  if (request->has_new_keys) {
    text_copy(visit->key, KEY_SIZE, server->app->supervisor.settings.keys.of[ACCESS_COMMAND]);
  }
  struct MHD_Response* response =
      request->state == REQUEST_WRITING
          ? MHD_create_response_from_callback((uint64_t)request->file_bytes, BUFFER_BYTES,
                                              take_file, visit, NULL)
          : response_of_answer(request, !strcmp(path, "/"));
  if (response && request->state == REQUEST_WRITING) {
    MHD_add_response_header(response, "Content-Type", request->file_type);
  }
  return response_send(visit->connection, response, &request->error, visit->key);
}

// An answer can go before the body or after it. A sender may not look for one until it has sent
// all, so only a body that is too large to sit in the network's buffers is refused before it comes.
static enum MHD_Result serve(void* context, struct MHD_Connection* connection, const char* path,
                             const char* method, const char* version, const char* bytes,
                             size_t* size, void** own) {
  (void)version;
  HttpServer* server = context;
  Visit* visit =
      MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
  if (!visit) return MHD_NO;
  if (!*own) {
    *own = visit;
    visit->is_idle = false;
    const enum MHD_Result result = begin(server, visit, method, path);
    if (!visit->request) return result;
  }
  Request* request = visit->request;
  const bool has_answer = request->state >= REQUEST_WRITING;
  if (*size) {
    const size_t taken = has_answer ? *size : request_give(request, bytes, *size);
    visit->has_begun_body = true;
    visit->unread -= (int64_t)taken;
    *size -= taken;
    if (*size) suspend(visit);
  } else if (request->state == REQUEST_BUSY) {
    suspend(visit);
  } else if (has_answer &&
             (visit->unread <= 0 || (!visit->has_begun_body && visit->unread > 1 << 16))) {
    return send_answer(server, visit, path);
  }
  return MHD_YES;
}

// libmicrohttpd gives no answer to a sender that stops half way, though that may still be
// listening.
static void end_request(void* context, struct MHD_Connection* connection, void** own,
                        enum MHD_RequestTerminationCode code) {
  (void)context, (void)connection;
  Visit* visit = *own;
  Request* request = visit ? visit->request : NULL;
  if (visit && visit->screen && !visit->screen->handle) websocket_close(visit->screen);
  if (!request) return;
  const bool was_reading = request->state == REQUEST_READING;
  request_abandon(request);
  visit->request = NULL;
  if (!was_reading || code == MHD_REQUEST_TERMINATED_DAEMON_SHUTDOWN) return;
  char text[2 * ERROR_SIZE];
  (void)snprintf(text, sizeof text,
                 "HTTP/1.1 400 Bad Request\r\nContent-Type: text/plain\r\n\r\n%s",
                 request->error.text);
  send(socket_of(visit), text, strlen(text), MSG_DONTWAIT | MSG_NOSIGNAL);
}

HttpServer* http_server_start(App* app, int port, bool is_on_lan, Error* error) {
  HttpServer* server = calloc(1, sizeof *server);
  if (!server) {
    fail_for_memory(error);
    return NULL;
  }
  server->app = app;
  server->is_on_lan = is_on_lan;
  struct sockaddr_in address = {.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)port),
                                .sin_addr = {htonl(is_on_lan ? INADDR_ANY : INADDR_LOOPBACK)}};
  // clang-format off
  server->daemon = MHD_start_daemon(
      MHD_USE_EPOLL | MHD_ALLOW_UPGRADE, (uint16_t)port, NULL, NULL, serve, server,
      MHD_OPTION_SOCK_ADDR, &address,
      MHD_OPTION_CONNECTION_LIMIT, (unsigned)MOST_CONNECTIONS,
      MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)LONGEST_SILENCE_S,
      MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)BUFFER_BYTES,
      MHD_OPTION_NOTIFY_CONNECTION, note_connection, server,
      MHD_OPTION_NOTIFY_COMPLETED, end_request, server,
      MHD_OPTION_END);
  // clang-format on
  if (!server->daemon) {
    free(server);
    fail(error, "cannot listen on port %d, which may be in use: give another with --port", port);
    return NULL;
  }
  event_loop_watch(MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd);
  return server;
}

int http_server_port(const HttpServer* server) {
  return MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
}

void http_server_listen(HttpServer* server) { MHD_run(server->daemon); }

static void resume(Visit* visit) {
  if (visit->is_suspended) MHD_resume_connection(visit->connection);
  visit->is_suspended = false;
}

bool http_server_answer(HttpServer* server) {
  for (Visit* visit = server->visits; visit; visit = visit->older) {
    if (visit->request && visit->request->state != REQUEST_BUSY) resume(visit);
  }
  MHD_run(server->daemon);
  for (Visit* visit = server->visits; visit; visit = visit->older) {
    if (visit->screen && visit->screen->handle) visit->screen = NULL;
  }
  websockets_update(&server->sockets, &server->app->topics,
                    server->app->supervisor.settings.keys_changed);
  MHD_UNSIGNED_LONG_LONG wait_ms = 1;
  MHD_get_timeout(server->daemon, &wait_ms);
  return !wait_ms;
}

void http_server_end(HttpServer* server) {
  for (Visit* visit = server->visits; visit; visit = visit->older) resume(visit);
  for (int i = 0; i < MOST_SCREENS; i++) websocket_close(&server->sockets.at[i]);
  MHD_stop_daemon(server->daemon);
  free(server);
}
