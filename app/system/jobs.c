#include "app/system/jobs.h"

#include <math.h>

#include "app/system/event_loop.h"

static double do_next(void* context) {
  JobQueue* queue = context;
  mutex_lock(&queue->lock);
  Job* job = queue->first;
  if (job) queue->first = job->next;
  mutex_unlock(&queue->lock);
  if (!job) return INFINITY;
  job->work(job->context);
  job->is_busy = false;
  event_loop_wake();
  return 0;
}

bool job_queue_start(JobQueue* queue, Error* error) {
  mutex_init(&queue->lock);
  queue->has_started = timed_thread_start(&queue->thread, PRIORITY_LOW, do_next, queue);
  return queue->has_started || fail(error, "the system has no thread to spare");
}

void job_queue_end(JobQueue* queue) {
  if (!queue->has_started) return;
  timed_thread_end(&queue->thread);
  mutex_free(&queue->lock);
  queue->has_started = false;
}

void job_start(Job* job, JobQueue* queue, void (*work)(void* context), void* context) {
  *job = (Job){work, context, true, NULL};
  mutex_lock(&queue->lock);
  Job** last = &queue->first;
  while (*last) last = &(*last)->next;
  *last = job;
  mutex_unlock(&queue->lock);
  timed_thread_wake(&queue->thread);
}
