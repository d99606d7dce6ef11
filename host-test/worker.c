#include "host-test/worker.h"

#include <string.h>

static LV2_Worker_Status enqueue(void* handle, uint32_t size, const void* data) {
  WorkQueue* queue = handle;
  const int i = ring_back(&queue->ring, WORK_QUEUE_SIZE);
  if (i < 0 || size > LARGEST_WORK) return LV2_WORKER_ERR_NO_SPACE;
  queue->items[i].size = size;
  memcpy(queue->items[i].data, data, size);
  ring_push(&queue->ring);
  return LV2_WORKER_SUCCESS;
}

static const LV2_Worker_Interface* interface_of(const LilvInstance* instance) {
  return lilv_instance_get_extension_data(instance, LV2_WORKER__interface);
}

static LV2_Worker_Status request(void* handle, uint32_t size, const void* data) {
  Worker* worker = handle;
  const LV2_Worker_Status status = enqueue(&worker->requests, size, data);
  if (worker->instance) sem_post(&worker->wake);
  return status;
}

LV2_Worker_Schedule worker_schedule(Worker* worker) {
  return (LV2_Worker_Schedule){worker, request};
}

void worker_work(Worker* worker, LilvInstance* instance) {
  WorkQueue* queue = &worker->requests;
  for (int i = 0; (i = ring_front(&queue->ring, WORK_QUEUE_SIZE)) >= 0; ring_pop(&queue->ring)) {
    interface_of(instance)->work(lilv_instance_get_handle(instance), enqueue, &worker->responses,
                                 queue->items[i].size, queue->items[i].data);
  }
}

static void* work_on(void* data) {
  Worker* worker = data;
  for (; !worker->ending; sem_wait(&worker->wake)) worker_work(worker, worker->instance);
  return NULL;
}

bool worker_start_thread(Worker* worker, LilvInstance* instance) {
  sem_init(&worker->wake, 0, 0);
  worker->instance = instance;
  if (pthread_create(&worker->thread, NULL, work_on, worker)) worker->instance = NULL;
  return worker->instance != NULL;
}

void worker_end_thread(Worker* worker) {
  if (!worker->instance) return;
  worker->ending = true;
  sem_post(&worker->wake);
  pthread_join(worker->thread, NULL);
  worker->instance = NULL;
}

void worker_respond(Worker* worker, LilvInstance* instance) {
  WorkQueue* queue = &worker->responses;
  for (int i = 0; (i = ring_front(&queue->ring, WORK_QUEUE_SIZE)) >= 0; ring_pop(&queue->ring)) {
    interface_of(instance)->work_response(lilv_instance_get_handle(instance), queue->items[i].size,
                                          queue->items[i].data);
  }
}
