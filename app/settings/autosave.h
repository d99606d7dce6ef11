// Writes the app's settings whenever they have changed. That is a job, since a disk may stall.
#pragma once

#include "app/settings/app_settings.h"
#include "app/system/jobs.h"
#include "base/log.h"

/// Starts zeroed, but for the first two. Its queue is to be started.
typedef struct {
  char path[PATH_SIZE];
  Log log;
  Error failure;  ///< of the last try, or empty

  JobQueue queue;
  Job job;
  char *written, *writing;
  Error outcome;     ///< of the job
  unsigned changes;  ///< as of the last try
  double retry_s;
} Autosave;

/// `changes` must differ whenever the settings may.
void autosave_update(Autosave* autosave, const AppSettings* settings, unsigned changes);

/// Writes any last change, and waits for that.
void autosave_end(Autosave* autosave, const AppSettings* settings);
