#include "decode/whole_recordings.h"

#include "system/mutex.h"

static Mutex lock = MUTEX_UNLOCKED;
static WholeRecording* newest;

void whole_recordings_add(WholeRecording* whole) {
  mutex_lock(&lock);
  whole->next = newest;
  newest = whole;
  mutex_unlock(&lock);
}

void whole_recordings_remove(const WholeRecording* whole) {
  mutex_lock(&lock);
  WholeRecording** link = &newest;
  while (*link && *link != whole) link = &(*link)->next;
  if (*link) *link = whole->next;
  mutex_unlock(&lock);
}

// One that has lost its last owner is about to be removed.
static bool try_to_share(Recording* recording) {
  int owners = atomic_load(&recording->owners);
  while (owners && !atomic_compare_exchange_weak(&recording->owners, &owners, owners + 1)) continue;
  return owners > 0;
}

Recording* whole_recordings_share(uint64_t key) {
  mutex_lock(&lock);
  const WholeRecording* whole = newest;
  while (whole && !(whole->key == key && try_to_share(whole->recording))) whole = whole->next;
  mutex_unlock(&lock);
  return whole ? whole->recording : NULL;
}
