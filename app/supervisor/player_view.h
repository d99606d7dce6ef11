// What the app knows of its player.
#pragma once

#include "app/player/messages.h"
#include "app/supervisor/player_life.h"

typedef struct {
  PlayerLife life;
  LiveReport report;  ///< zeroed unless it is running
  double report_s;
  DeviceList devices;
  char problem[NEWS_SIZE];  ///< since its last report
  char failure[NEWS_SIZE];  ///< why the last one ended; or empty
} PlayerView;

static inline bool player_is_running(const PlayerView* player) {
  return player->life == LIFE_RUNNING;
}

static inline bool player_is_in_song(const PlayerView* player) {
  return player->report.status.state != STATE_LISTENING;
}

static inline bool player_is_stalled(const PlayerView* player) {
  return player_is_running(player) && wall_now_s() > player->report_s + LONGEST_DELAY_S;
}
