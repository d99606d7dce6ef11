#include "app/supervisor/autosave.h"

#include "app/system/program.h"
#include "system/wall_clock.h"

static const double RETRY_S = 2;

static bool write_changes(Autosave* keeper) {
  pthread_mutex_t* lock = &keeper->supervisor->lock;
  pthread_mutex_lock(lock);
  memcpy(&keeper->taken, &keeper->supervisor->memory, sizeof(AppSettings));
  pthread_mutex_unlock(lock);
  Complaints complaints = {0};
  complain_into(&complaints);
  // NOLINTNEXTLINE(*-memory-comparison,cert-exp42-c,cert-flp37-c): a false change costs one write
  const bool is_same = !memcmp(&keeper->taken, &keeper->written, sizeof(AppSettings));
  const bool is_written = is_same || memory_write(&keeper->taken, keeper->path);
  complain_into(NULL);
  if (is_written) memcpy(&keeper->written, &keeper->taken, sizeof(AppSettings));
  if (!is_written && !*keeper->failure.text) complain("%s", complaints.text);
  pthread_mutex_lock(lock);
  fail_with(&keeper->failure, is_written ? "%s" : "Changes will be forgotten: %s", complaints.text);
  pthread_mutex_unlock(lock);
  return is_written;
}

static double keep(void* keeper) {
  program_lower_priority();
  return write_changes(keeper) ? INFINITY : wall_now_s() + RETRY_S;
}

bool keeper_start(Autosave* keeper) {
  return timed_thread_start(&keeper->thread, keep, keeper) ||
         complain("cannot start a thread to save");
}

void keeper_end(Autosave* keeper) {
  timed_thread_end(&keeper->thread);
  write_changes(keeper);
}
