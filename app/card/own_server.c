#include "app/card/own_server.h"

#include <string.h>

bool server_choices_agree(const ServerChoice* a, const ServerChoice* b) {
  return !strcmp(a->card, b->card) && a->buffer_frames == b->buffer_frames;
}

bool own_server_start(OwnServer* server, Error* error) {
  server->has_orders = false;
  server->report = (ServerReport){0};
  return channel_spawn(&server->channel, SERVER_COMMAND, error);
}

bool own_server_update(OwnServer* server, const ServerChoice* choice, bool may_move) {
  ServerOrders* orders = &server->orders;
  if (!own_server_is_there(server)) return false;
  if (!server->has_orders || !server_choices_agree(choice, &orders->choice) ||
      may_move != orders->may_move) {
    orders->choice = *choice;
    orders->may_move = may_move;
    server->has_orders = channel_send(&server->channel, SERVER_MESSAGE, orders, sizeof *orders);
  }
  const int kind = channel_receive(&server->channel, 0, &server->report, sizeof server->report);
  if (kind == CHANNEL_CLOSED) {
    channel_close(&server->channel);
    server->report.is_up = false;
  }
  return kind != CHANNEL_QUIET;
}
