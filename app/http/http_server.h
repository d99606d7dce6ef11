// Serves the page, a table of routes and the screens' WebSocket, by civetweb. It serves no file
// from the disk.
#pragma once

#include "app/http/idle_connections.h"
#include "app/http/request.h"
#include "app/http/websockets.h"

typedef struct {
  const char* method;  ///< the body of a POST is read as JSON
  const char* path;    ///< one part may be a *
  Access needs;
  Outcome (*handle)(void* context, Request* request);
} Route;

typedef struct {
  const Route* routes;  ///< the last has no method
  void* context;
  WebSockets* screens;
  bool is_on_lan;

  struct mg_context* civetweb;
  int port;
  IdleConnections idle;
  pthread_mutex_t lock;  ///< over the keys
  AccessKeys keys;
} HttpServer;

/// The first four fields must be set. Port 0 is any that is free. Complains if it returns false.
bool http_server_start(HttpServer* server, int port, const AccessKeys* keys);

/// Devices that came with the old ones are turned away.
void http_server_set_keys(HttpServer* server, const AccessKeys* keys);

void http_server_end(HttpServer* server);
