// Tells the drummer from our own percussion, which the microphone hears from the speakers. Without
// this, a backing with drums in it would be followed for ever. An echo is fainter than the drummer
// was, and keeps a steadier distance from our own sound than a person can. Real-time safe.
#pragma once

#include <stdbool.h>

#include "mic/attack.h"

enum { MOST_ECHOES = 16 };

typedef struct {
  double sent_s[MOST_ECHOES];  ///< our own latest attacks
  unsigned sent;
  double delay_s;        ///< from ours to those that are heard
  unsigned on_time;      ///< a bit for each attack that kept to that delay, with the newest lowest
  float awaited_misses;  ///< that have yet to show that a drummer has come in
  float drummer_db;      ///< the level of the drummer's strong strokes
  double strong_s;       ///< the last of them
  float loudest_db;      ///< of anyone's attacks lately,
  double heard_s;        ///< as it stood at the last
} Echo;

void echo_init(Echo* echo);

/// Notes something percussive that we have sent out.
void echo_expect(Echo* echo, double sent_s);

/// A song has begun. Its first attacks may be ours, however much louder than the count they are.
void echo_await_drummer(Echo* echo);

/// Until a drummer has been told from them, those that it admits may be ours all the same.
static inline bool echo_awaits_drummer(const Echo* echo) { return echo->awaited_misses > 0; }

/// Whether an attack is taken for the drummer's. `lead_s` is how long our sound takes to come back.
bool echo_admits(Echo* echo, const Attack* attack, double lead_s);
