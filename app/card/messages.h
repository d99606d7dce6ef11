// What the app and the process that runs its own sound server say to each other.
//
// That is a process of its own, so that jackd stays up while the player is started again, and is
// ended after the player's last note-off even if the app is killed.
#pragma once

#include "app/card/sound_cards.h"
#include "base/error.h"
#include "system/path.h"

#define SERVER_COMMAND "app-server"

/// What the user has asked for.
typedef struct {
  char card[CARD_NAME_SIZE];  ///< empty for the best
  int buffer_frames;          ///< 0 for one that suits the computer
} ServerChoice;

/// To the process, whenever it has changed.
typedef struct {
  ServerChoice choice;
  bool may_move;  ///< to a better card, since the gig has not begun
  char own_lock[PATH_SIZE], players_lock[PATH_SIZE];  ///< each is held until its process has gone
} ServerOrders;

/// From it, in the same way.
typedef struct {
  bool is_up;                 ///< while it is not, the player is to leave
  char card[CARD_NAME_SIZE];  ///< empty for the dummy driver
  int buffer_frames;
  Error problem;  ///< why nothing can be heard; or empty
  SoundCards cards;
} ServerReport;

enum { SERVER_MESSAGE };  ///< the one kind, each way
