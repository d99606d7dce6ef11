// Keeps a player running and up to date, with a sound server of the app's own if there is no other.
// No call but the last waits.
#pragma once

#include "app/card/own_server.h"
#include "app/supervisor/orders.h"
#include "app/supervisor/press_guard.h"
#include "app/supervisor/recorder.h"
#include "app/supervisor/tempo_log.h"

/// Others may read the first group, and change it through commands.h.
typedef struct {
  AppSettings settings;
  unsigned changes;  ///< to those, or to the devices
  SetPlace place;
  PlayerView player;
  PressGuard presses;
  Recorder recorder;
  TempoLog tempo_log;
  OwnServer server;

  PlayerClient client;
  Log log;
  Orders orders;
  LastPlayer last;
  double start_s;       ///< when to start another player, if there is none
  double own_server_s;  ///< before which it waits for another's server to come back
  double learn_until_s;
  bool has_played;  ///< a song, other than the demo
} Supervisor;

/// `supervisor` must be zeroed, but for its settings, `client`, `log` and its server's locks.
void supervisor_init(Supervisor* supervisor);

/// Takes what the player and the server have said, and starts or ends either.
void supervisor_update(Supervisor* supervisor);

/// To be called after a change to the settings.
void supervisor_apply(Supervisor* supervisor);

/// `edition` must change whenever the list or its files do.
void supervisor_take_list(Supervisor* supervisor, const char* path, const char* last_good,
                          const SetList* list, int64_t edition);

/// Makes a song the place in the set, from 0, with no word to the player.
void supervisor_note_song(Supervisor* supervisor, int song);

/// NULL unless the player has said how the present outputs are connected.
const Wiring* supervisor_wiring(const Supervisor* supervisor);

/// Waits for the player to end its notes.
void supervisor_end(Supervisor* supervisor);
