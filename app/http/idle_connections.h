// Connections that have yet to ask for anything. Each holds one of civetweb's threads, so the
// oldest is ended when there are too many, or they could keep Stop from getting through. civetweb
// does not say whose a connection is until it asks, so they are known only as the rest. Any thread
// may use it.
#pragma once

#include <civetweb.h>
#include <pthread.h>

enum { MOST_IDLE = 40, MOST_CONNECTIONS = 128 };

typedef struct {
  pthread_mutex_t lock;
  int open_count, busy_count;
  const struct mg_connection* busy[MOST_CONNECTIONS];
  int busy_ports[MOST_CONNECTIONS];
} IdleConnections;

// For each connection in turn. It may close without having asked.

void idle_connections_open(IdleConnections* idle, const struct mg_connection* connection);
void idle_connections_ask(IdleConnections* idle, const struct mg_connection* connection);
void idle_connections_close(IdleConnections* idle, const struct mg_connection* connection);
