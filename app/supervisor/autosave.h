// Writes the app's memory whenever it has changed, on a thread of its own, since a disk may stall.
#pragma once

#include "app/supervisor/supervisor.h"
#include "system/timed_thread.h"

/// Starts zeroed, but for the first two.
typedef struct {
  Supervisor* supervisor;
  char path[PATH_SIZE];
  LoadError failure;  ///< of the last try, or empty. The supervisor's lock is over it
  AppSettings written, taken;
  TimedThread thread;  ///< to be woken after a change
} Autosave;

/// Complains if it returns false.
bool keeper_start(Autosave* keeper);

/// Writes any last change.
void keeper_end(Autosave* keeper);
