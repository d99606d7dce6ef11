#include "app/http/idle_connections.h"

#include "app/system/network.h"

void idle_connections_open(IdleConnections* idle, const struct mg_connection* connection) {
  struct mg_server_port own;
  pthread_mutex_lock(&idle->lock);
  if (++idle->open_count - idle->busy_count > MOST_IDLE &&
      mg_get_server_ports(mg_get_context(connection), 1, &own) == 1) {
    network_limit_idle(own.port, idle->busy_ports, idle->busy_count, MOST_IDLE);
  }
  pthread_mutex_unlock(&idle->lock);
}

void idle_connections_ask(IdleConnections* idle, const struct mg_connection* connection) {
  pthread_mutex_lock(&idle->lock);
  if (idle->busy_count < MOST_CONNECTIONS) {
    idle->busy[idle->busy_count] = connection;
    idle->busy_ports[idle->busy_count++] = mg_get_request_info(connection)->remote_port;
  }
  pthread_mutex_unlock(&idle->lock);
}

void idle_connections_close(IdleConnections* idle, const struct mg_connection* connection) {
  pthread_mutex_lock(&idle->lock);
  idle->open_count--;
  for (int i = idle->busy_count - 1; i >= 0; i--) {
    if (idle->busy[i] != connection) continue;
    idle->busy[i] = idle->busy[--idle->busy_count];
    idle->busy_ports[i] = idle->busy_ports[idle->busy_count];
  }
  pthread_mutex_unlock(&idle->lock);
}
