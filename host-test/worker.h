// The host's side of the LV2 worker: two queues between the audio thread and one other.
#pragma once

#include <lilv/lilv.h>
#include <lv2/worker/worker.h>
#include <pthread.h>
#include <semaphore.h>

#include "base/handoff.h"

enum { WORK_QUEUE_SIZE = 16, LARGEST_WORK = 8192 };

typedef struct {
  Ring ring;
  struct {
    uint32_t size;
    uint8_t data[LARGEST_WORK];
  } items[WORK_QUEUE_SIZE];
} WorkQueue;

typedef struct {
  WorkQueue requests, responses;
  LilvInstance* instance;  ///< while it has a thread of its own
  pthread_t thread;
  sem_t wake;
  atomic_bool ending;
} Worker;

/// The feature's data, for the plugin.
LV2_Worker_Schedule worker_schedule(Worker* worker);

/// Does the work that is waiting. Not for the audio thread.
void worker_work(Worker* worker, LilvInstance* instance);

/// From now on a thread of its own does that, as soon as there is any. It must be ended before the
/// instance is freed, and neither is for while the plugin runs.
bool worker_start_thread(Worker* worker, LilvInstance* instance);
void worker_end_thread(Worker* worker);

/// Gives the plugin the answers. For the audio thread.
void worker_respond(Worker* worker, LilvInstance* instance);
