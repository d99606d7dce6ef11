// What a stroke does to the follower. The work is spread over a few milliseconds, so that no one
// block has all of it. A command that comes meanwhile has the last word. Real-time safe.
#pragma once

#include "song/follower.h"

/// Begins on a stroke. No stage of the last may be due.
void follower_hear(Follower* follower, const Stroke* stroke, double now_s);

/// When the next stage of that work is due, or infinity; and does it.
double follower_stage_due_s(const Follower* follower);
void follower_run_stage(Follower* follower);

/// Keeps strays that it has already heard out of the groove, so that they are not played back.
void follower_withdraw(Follower* follower, Strays strays, double now_s);

/// Where the followed reading now has the latest strokes, which may not be where they were taken to
/// be at the time.
typedef struct {
  int count;
  struct {
    double time_s, position;
  } strokes[REMEMBERED_STROKES];
  float lead, verdict;  ///< the reading's
} Hindsight;

/// Call it between strokes. It is empty unless a drummer is being followed.
void follower_look_back(const Follower* follower, Hindsight* hindsight);
