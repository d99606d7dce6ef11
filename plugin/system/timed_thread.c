#include "system/timed_thread.h"

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

enum { NICENESS = 10 };

// Most systems that can run JACK allow the first. A thread that has that flag may not drop it.
static void take_priority(Priority priority) {
  if (priority == PRIORITY_PUNCTUAL) {
    pthread_setschedparam(pthread_self(), SCHED_FIFO | SCHED_RESET_ON_FORK,
                          &(struct sched_param){.sched_priority = 1});
  } else if (priority == PRIORITY_LOW) {
    sched_setscheduler(0, SCHED_BATCH | SCHED_RESET_ON_FORK, &(struct sched_param){0});
    setpriority(PRIO_PROCESS, (id_t)gettid(), NICENESS);
  }
}

static void* run(void* data) {
  TimedThread* thread = data;
  take_priority(thread->priority);
  while (!atomic_load(&thread->quit)) {
    const double until_s = thread->work(thread->context);
    if (isinf(until_s)) {
      sem_wait(&thread->wake);
    } else {
      const struct timespec until = {(time_t)until_s, (long)(1e9 * (until_s - floor(until_s)))};
      sem_clockwait(&thread->wake, CLOCK_MONOTONIC, &until);
    }
  }
  return NULL;
}

bool timed_thread_start(TimedThread* thread, Priority priority, TimedWork work, void* context) {
  thread->priority = priority;
  thread->work = work;
  thread->context = context;
  atomic_init(&thread->quit, false);
  sem_init(&thread->wake, 0, 0);
  if (!pthread_create(&thread->thread, NULL, run, thread)) return true;
  sem_destroy(&thread->wake);
  return false;
}

void timed_thread_end(TimedThread* thread) {
  atomic_store(&thread->quit, true);
  sem_post(&thread->wake);
  pthread_join(thread->thread, NULL);
  sem_destroy(&thread->wake);
}

void timed_thread_wake(TimedThread* thread) { sem_post(&thread->wake); }
