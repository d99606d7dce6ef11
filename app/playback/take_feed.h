// What the drummer plays in a rehearsal, on its way from the audio thread.
#pragma once

#include "base/handoff.h"
#include "engine/engine.h"

enum { FED_HITS = 1024 };

/// Times are from the take's start.
typedef struct {
  unsigned take;  ///< as it was named when it was asked for; 0 before the first
  bool is_on;
  double length_s;
  Ramp cue;  ///< where the song was just before bar 1, if that is known; or zero
} TakeProgress;

typedef struct {
  unsigned take;
  Hit hit;
} TakenHit;

/// Starts zeroed.
typedef struct {
  TakeProgress progress;
  double origin_s;  ///< the engine's time at the take's start
  uint32_t cued;    ///< the engine's count of songs, at the last that gave a cue
  Ring ring;
  TakenHit hits[FED_HITS];
} TakeFeed;

/// For one other thread. Returns false if there is no more for now.
bool take_feed_next(TakeFeed* feed, TakenHit* hit);

// The rest is for the audio thread.

void take_feed_begin(TakeFeed* feed, const Engine* engine, unsigned take);
void take_feed_hear(TakeFeed* feed, Hit hit);

/// After each block. The take ends with its song.
void take_feed_follow(TakeFeed* feed, const Engine* engine, const Status* status);
