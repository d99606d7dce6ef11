// A thread that does things on time: it sleeps until its next is due, or until it is woken.
#pragma once

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>

/// Does what is due. Returns when to be called again, by wall_now_s(); or infinity.
typedef double (*TimedWork)(void* context);

typedef enum {
  PRIORITY_PUNCTUAL,  ///< below any audio thread, and above the desktop
  PRIORITY_USUAL,
  PRIORITY_LOW,  ///< it gives way to all others, as does any thread that it starts
} Priority;

typedef struct {
  Priority priority;
  TimedWork work;
  void* context;
  pthread_t thread;
  sem_t wake;
  atomic_bool quit;
} TimedThread;

/// These two are not for the audio thread. One that did not start must not be ended.
bool timed_thread_start(TimedThread* thread, Priority priority, TimedWork work, void* context);
void timed_thread_end(TimedThread* thread);

/// Real-time safe.
void timed_thread_wake(TimedThread* thread);
