// The life of the app's player, as a table.
#pragma once

#include <stdbool.h>

typedef enum {
  LIFE_ABSENT,
  LIFE_STARTING,  ///< it has yet to report
  LIFE_RUNNING,
  LIFE_LEAVING,  ///< it has been hung up on, and is ending its notes
  LIFE_ENDED,    ///< with the app
  LIFE_STATES
} PlayerLife;

typedef enum {
  WHEN_DUE,  ///< there is a sound server to try, and the last try was long enough ago
  WHEN_REPORTED,
  WHEN_FAILED,    ///< it has died, or it has no sound server
  WHEN_OUTDATED,  ///< the settings need another
  WHEN_GONE,      ///< its process has ended
  WHEN_QUIT,
  LIFE_EVENTS
} LifeEvent;

PlayerLife player_life_after(PlayerLife life, LifeEvent event);

/// Whether it takes messages.
static inline bool player_is_there(PlayerLife life) {
  return life == LIFE_STARTING || life == LIFE_RUNNING;
}
