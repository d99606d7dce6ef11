// The line to the player, and the settings that it has been told. A setting holds however late it
// comes, so whatever does not go now is tried again.
#pragma once

#include "app/supervisor/place.h"
#include "app/supervisor/player_view.h"
#include "app/system/channel.h"

/// Starts zeroed.
typedef struct {
  Channel channel;
  PlayerSettings told;
  int64_t told_edition;
} Orders;

/// Sets `told` to what a new player is to start with.
void orders_begin(Orders* orders, const PlayerSettings* wanted, const SetPlace* place);

/// For a player that is running.
void orders_tell_changes(Orders* orders, const PlayerSettings* wanted, const SetPlace* place,
                         const PlayerView* player);

bool orders_send(const Orders* orders, MessageKind kind, const Order* order);
