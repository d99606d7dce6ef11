#include "app/system/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "base/numbers.h"

typedef struct {
  Share job;
  void* context;
  int count;
  atomic_int next;
} SharedWork;

static void* work(void* context) {
  SharedWork* queue = context;
  for (int number = 0; (number = atomic_fetch_add(&queue->next, 1)) < queue->count;) {
    queue->job(queue->context, number);
  }
  return NULL;
}

// The caller works too, so it does not matter if no thread can be started.
void parallel_for(int count, Share job, void* context) {
  SharedWork queue = {job, context, count, 0};
  cpu_set_t cores;
  const int wanted =
      min_int(sched_getaffinity(0, sizeof cores, &cores) ? 1 : CPU_COUNT(&cores), count);
  pthread_t threads[CPU_SETSIZE];
  int started = 0;
  while (started + 1 < wanted && !pthread_create(&threads[started], NULL, work, &queue)) started++;
  work(&queue);
  for (int i = 0; i < started; i++) pthread_join(threads[i], NULL);
}
