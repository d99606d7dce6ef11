// The sound server itself: a jackd, as a child that does not outlive this process; or in a browser,
// the page's audio.
#pragma once

#include "app/card/sound_cards.h"
#include "base/error.h"

/// Starts zeroed.
typedef struct {
  int process;  ///< 0 while there is none
  int output;
  Error cause;  ///< of any failure, in its own words
} SoundServer;

/// Starts it on a card, or on the dummy driver if that is NULL, and waits until it takes clients.
/// If it returns false, there is none, and `cause` says why.
bool sound_server_start(SoundServer* server, const SoundCard* card, int buffer_frames);

/// To be called often, since it also takes what the server prints.
bool sound_server_is_running(SoundServer* server);

void sound_server_end(SoundServer* server);
