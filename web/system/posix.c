// The calls of POSIX and Linux that the shared code makes, and that Emscripten lacks or only
// feigns. NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
#include <errno.h>
#include <math.h>
#include <sched.h>
#include <semaphore.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "base/numbers.h"
#include "web/system/posix.h"
#include "web/system/script.h"

enum { MOST_CORES = 4 };  // each takes a worker from the pool, and its own share of a recording
enum { LOCK_POLL_US = 5000 };

// Emscripten's own would make garbage on the audio thread. One clock serves for all.
int clock_gettime(clockid_t clock, struct timespec* time) {
  (void)clock;
  const double now_s = emscripten_get_now() / 1000;
  *time = (struct timespec){(time_t)now_s, (long)(1e9 * (now_s - floor(now_s)))};
  return 0;
}

int sem_clockwait(sem_t* semaphore, clockid_t clock, const struct timespec* until) {
  (void)clock;
  return sem_timedwait(semaphore, until);
}

int sched_getaffinity(pid_t process, size_t size, cpu_set_t* cores) {
  (void)process;
  CPU_ZERO_S(size, cores);
  for (int core = 0; core < min_int(emscripten_num_logical_cores(), MOST_CORES); core++) {
    CPU_SET_S((size_t)core, size, cores);
  }
  return 0;
}

// NOLINTNEXTLINE(*-reserved-identifier,cert-dcl*,readability-identifier-naming): it is CPU_COUNT()
int __sched_cpucount(size_t size, const cpu_set_t* cores) {
  int count = 0;
  while (CPU_ISSET_S((size_t)count, size, cores)) count++;
  return count;
}

// A page cannot choose its threads' priority.
int sched_setscheduler(pid_t thread, int policy, const struct sched_param* parameters) {
  (void)thread, (void)policy, (void)parameters;
  errno = EPERM;
  return -1;
}

int flock(int descriptor, int operation) {
  while (!script_lock_file(descriptor)) {
    errno = EWOULDBLOCK;
    if (operation & LOCK_NB) return -1;
    usleep(LOCK_POLL_US);
  }
  return 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
