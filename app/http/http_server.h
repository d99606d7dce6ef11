// Carries the app's API, its topics and its page over HTTP, by libmicrohttpd. It runs in the event
// loop, never waits, and serves no file from the disk.
#pragma once

#include "app/api/parts.h"

typedef struct HttpServer HttpServer;

/// Port 0 is any that is free.
HttpServer* http_server_start(App* app, int port, bool is_on_lan, Error* error);

int http_server_port(const HttpServer* server);

/// Gives the app what has come in.
void http_server_listen(HttpServer* server);

/// Sends what the app has ready. Returns whether there is more to do at once.
bool http_server_answer(HttpServer* server);

void http_server_end(HttpServer* server);
