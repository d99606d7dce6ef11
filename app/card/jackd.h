// One jackd, as a child that does not outlive this process.
#pragma once

#include "app/card/sound_cards.h"
#include "base/error.h"

/// Starts zeroed.
typedef struct {
  int process;  ///< 0 while there is none
  int output;
  Error cause;  ///< of any failure, in its own words
} Jackd;

/// Starts it on a card, or on the dummy driver if that is NULL, and waits until it takes clients.
/// If it returns false, there is none, and `cause` says why.
bool jackd_start(Jackd* jackd, const SoundCard* card, int buffer_frames);

/// To be called often, since it also takes what jackd prints.
bool jackd_is_running(Jackd* jackd);

void jackd_end(Jackd* jackd);
