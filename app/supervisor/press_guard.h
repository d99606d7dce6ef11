// A press acts now or not at all. This refuses one that is late, and keeps the last refusal for
// every screen, since a pedal or OSC gets no answer.
#pragma once

#include "app/supervisor/player_view.h"

/// Starts zeroed.
typedef struct {
  double steady_s;      ///< before which a press may have waited through a stall
  const char* refusal;  ///< why the last press did nothing,
  double refusal_s;     ///< and when
} PressGuard;

/// `pressed_s` is by wall_now_s().
bool press_guard_check(PressGuard* guard, const PlayerView* player, double pressed_s, Error* error);

/// To be called before the report becomes the player's.
void press_guard_follow(PressGuard* guard, const PlayerView* player, const LiveReport* report);

/// Empty unless it is recent.
const char* press_guard_refusal(const PressGuard* guard);
