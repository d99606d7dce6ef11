#include "app/settings/autosave.h"

#include <stdlib.h>
#include <string.h>

#include "app/system/disk.h"
#include "system/safe_file.h"

static const double RETRY_S = 2;

static void write_file(void* context) {
  Autosave* autosave = context;
  Error* error = &autosave->outcome;
  *error = (Error){0};
  if (disk_make_folder_of(autosave->path, error)) {
    safe_file_write(autosave->path, autosave->writing, strlen(autosave->writing), error);
  }
}

static void take_outcome(Autosave* autosave) {
  const char* cause = autosave->outcome.text;
  if (*cause && !*autosave->failure.text) log_write(autosave->log, LOG_ERROR, "%s", cause);
  fail(&autosave->failure, *cause ? "Changes will be forgotten: %s" : "%s", cause);
  autosave->retry_s = *cause ? wall_now_s() + RETRY_S : INFINITY;
  free(autosave->written);
  autosave->written = *cause ? NULL : autosave->writing;
  if (*cause) free(autosave->writing);
  autosave->writing = NULL;
}

// Returns whether there is anything to write.
static bool print_changes(Autosave* autosave, const AppSettings* settings) {
  free(autosave->writing);
  autosave->writing = app_settings_print(settings);
  if (autosave->writing && autosave->written && !strcmp(autosave->writing, autosave->written)) {
    free(autosave->writing);
    autosave->writing = NULL;
  }
  return autosave->writing != NULL;
}

void autosave_update(Autosave* autosave, const AppSettings* settings, unsigned changes) {
  if (autosave->job.is_busy) return;
  if (autosave->writing) take_outcome(autosave);
  if (changes == autosave->changes && wall_now_s() < autosave->retry_s) return;
  autosave->changes = changes;
  if (print_changes(autosave, settings)) {
    job_start(&autosave->job, &autosave->queue, write_file, autosave);
  }
}

void autosave_end(Autosave* autosave, const AppSettings* settings) {
  job_queue_end(&autosave->queue);
  if (autosave->writing && !autosave->job.is_busy) take_outcome(autosave);
  if (print_changes(autosave, settings)) {
    write_file(autosave);
    take_outcome(autosave);
  }
  free(autosave->written);
}
