#include "host-test/urids.h"

#include <pthread.h>
#include <string.h>

enum { MOST_URIS = 4096 };

static char* uris[MOST_URIS];
static LV2_URID count;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static LV2_URID map(LV2_URID_Map_Handle handle, const char* uri) {
  (void)handle;
  pthread_mutex_lock(&lock);
  LV2_URID index = 0;
  while (index < count && strcmp(uris[index], uri) != 0) index++;
  if (index == count && count < MOST_URIS && (uris[count] = strdup(uri))) count++;
  const LV2_URID id = index < count ? index + 1 : 0;
  pthread_mutex_unlock(&lock);
  return id;
}

static const char* unmap(LV2_URID_Unmap_Handle handle, LV2_URID id) {
  (void)handle;
  return id && id <= MOST_URIS ? uris[id - 1] : NULL;
}

LV2_URID_Map urid_map = {NULL, map};
LV2_URID_Unmap urid_unmap = {NULL, unmap};
