// What the engine is doing, for a window and for a program that leads others. Real-time safe.
#pragma once

#include "engine/engine.h"
#include "session/next_beat.h"
#include "session/readout.h"

/// Makes readouts for as long as a window asks for them. Starts zeroed.
typedef struct {
  Readout next;     ///< what the engine does not know is the owner's to fill in
  double origin_s;  ///< the engine's time 0, by wall_now_s()
  int64_t watched_until, due_frame;
} ReadoutFeed;

void readout_watch(ReadoutFeed* feed, const Engine* engine, bool watching);

/// Notes a hit or a prediction for the next one.
void readout_mark(ReadoutFeed* feed, const Engine* engine, Mark mark);

bool readout_is_due(const ReadoutFeed* feed, const Engine* engine);

// In these two, `status` is the engine's at its present frame.

void readout_take(ReadoutFeed* feed, const Engine* engine, const Status* status, Readout* readout);
NextBeat next_beat_of(const Engine* engine, const Status* status);
