// The app's side of its own sound server. Not for two threads at once.
#pragma once

#include "app/card/messages.h"
#include "app/system/channel.h"

/// Starts zeroed, but for the locks in its orders.
typedef struct {
  Channel channel;  ///< closed while the app has no server of its own. Closing it ends jackd
  ServerOrders orders;
  bool has_orders;      ///< as they now are
  ServerReport report;  ///< the last. Once the process has gone, only its problem still holds
} OwnServer;

static inline bool own_server_is_there(const OwnServer* server) {
  return channel_is_open(&server->channel);
}

bool own_server_start(OwnServer* server, Error* error);

/// Passes on any change, and takes any news. It never waits. Returns whether there was some.
bool own_server_update(OwnServer* server, const ServerChoice* choice, bool may_move);

bool server_choices_agree(const ServerChoice* a, const ServerChoice* b);
