// Plays for the app: obeys its messages, and reports to it.
#pragma once

#include "app/devices/devices.h"
#include "app/player/messages.h"
#include "app/player/signals.h"
#include "app/system/channel.h"
#include "system/lock.h"

/// Starts zeroed, but for its channel.
typedef struct {
  Channel app;
  Lock lock;
  PlayerStart start;
  RigOptions options;
  Live* live;
  Signals signals;
  PlayerMessage message;
  TakenHits hits;     ///< that are yet to be sent
  LiveReport report;  ///< the last that was
  double devices_s;   ///< when to list them again
} AppPlayer;

/// Starts as the app's first message says. `words` is as for RigOptions.
bool player_start(AppPlayer* player, char** words, Error* error);

/// Waits for a message for up to so long, and tells the app any news. Returns false once the app or
/// the sound server has gone.
bool player_update(AppPlayer* player, double wait_s);

/// Ends every note, and tells the app of any failure: the one in `error`, or else the server's.
void player_end(AppPlayer* player, Error* error);

/// All of that, as a process of its own. `words` is its command line from PLAYER_COMMAND on.
bool player_run(char** words, Error* error);
