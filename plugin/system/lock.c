#include "system/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

enum { POLL_US = 5000 };

bool lock_take(Lock* lock, const char* path, double wait_s) {
  int file = open(path, O_RDONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (file < 0) file = open(path, O_RDONLY | O_CLOEXEC);  // as a folder must be
  *lock = (Lock){file >= 0, file};
  for (int waited_us = 0; file >= 0 && flock(file, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK;
       waited_us += POLL_US) {
    if (waited_us >= 1e6 * wait_s) {
      lock_release(lock);
      return false;
    }
    usleep(POLL_US);
  }
  return true;
}

void lock_release(Lock* lock) {
  if (lock->is_held) close(lock->descriptor);
  *lock = (Lock){0};
}

void lock_await_release(const char* path, double wait_s) {
  Lock lock;
  lock_take(&lock, path, wait_s);
  lock_release(&lock);
}
