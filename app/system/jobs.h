// Long work, which the event loop hands to a thread that gives way to all others. The loop is woken
// as each job ends, and until then leaves that job's data alone.
#pragma once

#include <stdatomic.h>

#include "base/error.h"
#include "system/mutex.h"
#include "system/timed_thread.h"

/// Starts zeroed, and may be used again once it has ended.
typedef struct Job {
  void (*work)(void* context);
  void* context;
  atomic_bool is_busy;  ///< waiting, or being done
  struct Job* next;
} Job;

/// Its jobs are done one at a time, in order. Starts zeroed.
typedef struct {
  bool has_started;
  TimedThread thread;
  Mutex lock;
  Job* first;
} JobQueue;

bool job_queue_start(JobQueue* queue, Error* error);

/// Waits for the job in hand, and drops the rest.
void job_queue_end(JobQueue* queue);

void job_start(Job* job, JobQueue* queue, void (*work)(void* context), void* context);
