// The host's side of the LV2 worker: two queues between the audio thread and one other.
#pragma once

#include <lilv/lilv.h>
#include <lv2/worker/worker.h>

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
} Worker;

/// The feature's data, for the plugin.
LV2_Worker_Schedule worker_schedule(Worker* worker);

/// Does the work that is waiting. Not for the audio thread.
void worker_work(Worker* worker, LilvInstance* instance);

/// Gives the plugin the answers. For the audio thread.
void worker_respond(Worker* worker, LilvInstance* instance);
