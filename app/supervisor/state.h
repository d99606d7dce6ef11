// What the supervisor knows. Each call needs its lock to be held.
#pragma once

#include <pthread.h>

#include "app/card/own_server.h"
#include "app/supervisor/recorder.h"
#include "app/supervisor/settings.h"
#include "setlist/set_list.h"
#include "system/wall_clock.h"

/// The fields may be used while `lock` is held.
typedef struct {
  pthread_mutex_t lock;
  AppSettings memory;
  unsigned changes;  ///< to the memory, or to the devices
  unsigned keys_changed;
  PlayerClient client;
  Say say;

  OwnServer server;
  double own_server_s;  ///< before which it waits for another's server to come back
  bool has_played;      ///< a song, other than the demo

  // The open list.
  int songs;
  char titles[MOST_SONGS][NAME_SIZE];
  int64_t edition;

  // What the player has been told.
  Channel channel;
  PlayerSettings told;
  int64_t told_edition;
  double start_s;  ///< when to start another, if there is none
  LastPlayer last;

  // And what it has said.
  bool is_running;
  LiveReport report;  ///< zeroed unless it is
  double report_s;
  double steady_s;  ///< before which a press may have waited through a stall
  double learn_until_s;
  DeviceList devices;
  char complaint[NEWS_SIZE];  ///< since its last report
  char failure[NEWS_SIZE];    ///< why the last one ended; or empty
  char refusal[NEWS_SIZE];    ///< why the last press did nothing,
  double refusal_s;           ///< and when
  Recorder recorder;
} Supervisor;

static inline bool supervisor_is_playing(const Supervisor* supervisor) {
  return supervisor->report.status.state != STATE_LISTENING;
}

static inline bool supervisor_is_stalled(const Supervisor* supervisor) {
  return supervisor->is_running && wall_now_s() > supervisor->report_s + LONGEST_DELAY_S;
}

/// Whether there is no player, but one is on its way.
static inline bool supervisor_is_starting(const Supervisor* supervisor) {
  return !supervisor->is_running && !*supervisor->failure;
}

static inline bool supervisor_needs_new_player(const Supervisor* supervisor) {
  const OwnServer* server = &supervisor->server;
  return channel_is_open(&supervisor->channel) &&
         (!player_can_become(&supervisor->told, &supervisor->memory.player) ||
          (own_server_is_there(server) && !server->report.is_up));
}

/// NULL unless the player has said how the present outputs are connected.
static inline const Wiring* supervisor_wiring(const Supervisor* supervisor) {
  const bool is_known = supervisor->is_running && !supervisor_needs_new_player(supervisor);
  return is_known ? &supervisor->devices.wiring : NULL;
}
