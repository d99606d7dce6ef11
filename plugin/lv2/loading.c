#include "lv2/loading.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void deliveries_free(Delivery* delivery) {
  while (delivery) {
    Delivery* next = delivery->next;
    clip_free(delivery->clip);
    free(delivery);
    delivery = next;
  }
}

void loading_tidy(Instance* self) {
  deliveries_free(atomic_exchange(&self->spent, NULL));
  clip_free(atomic_exchange(&self->spent_clips, NULL));
}

// A host may hand over a link in a temporary folder, so it is the file's own name that is kept,
// even while the file is missing.
static void see_through_links(char path[PATH_SIZE]) {
  char target[PATH_MAX] = "";
  if (!realpath(path, target)) {
    const ssize_t length = readlink(path, target, sizeof target - 1);
    target[length > 0 ? length : 0] = '\0';
  }
  if (*target == '/') (void)snprintf(path, PATH_SIZE, "%s", target);
}

static void load_clip(Instance* self, Delivery* delivery) {
  see_through_links(delivery->session.clip_path);
  const char* chosen = delivery->session.clip_path;
  const char* path = *chosen ? chosen : self->own_clip_path;
  const char* cause = NULL;
  delivery->clip = clip_load(path, &cause);
  if (delivery->clip) return;
  const char* slash = strrchr(path, '/');
  (void)snprintf(delivery->error, ERROR_SIZE, "Cannot load the clip %.200s: %s",
                 slash ? slash + 1 : path, cause);
  lv2_log_error(&self->logger, "Cannot load the clip %s: %s\n", path, cause);
}

LV2_State_Status loading_save(LV2_Handle handle, LV2_State_Store_Function store,
                              LV2_State_Handle state, uint32_t flags,
                              const LV2_Feature* const* features) {
  (void)flags;
  Instance* self = handle;
  latest_fetch(&self->published);
  const Snapshot* running = &self->snapshots[self->published.reading];
  const Snapshot* newest = running->restores == self->restored.restores ? running : &self->restored;
  return session_store(&newest->session, (StateAccess){&self->uris, &self->types, state, features},
                       store);
}

// Damage is reported but is no failure: a host would refuse the whole plugin, or the session.
LV2_State_Status loading_restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve,
                                 LV2_State_Handle state, uint32_t flags,
                                 const LV2_Feature* const* features) {
  (void)flags;
  Instance* self = handle;
  loading_tidy(self);
  Delivery* delivery = calloc(1, sizeof *delivery);
  if (!delivery) return LV2_STATE_ERR_NO_SPACE;
  const StateAccess access = {&self->uris, &self->types, state, features};
  const char* damage = NULL;
  if (!session_retrieve(&delivery->session, access, retrieve, &damage)) {
    free(delivery);
    return LV2_STATE_SUCCESS;
  }
  if (damage) {
    (void)snprintf(delivery->error, ERROR_SIZE, "%s", damage);
    lv2_log_error(&self->logger, "%s\n", damage);
  }
  load_clip(self, delivery);
  self->restored.session = delivery->session;
  delivery->restored = true;
  delivery->number = ++self->restored.restores;
  deliveries_free(atomic_exchange(&self->arriving, delivery));
  return LV2_STATE_SUCCESS;
}

LV2_Worker_Status loading_work(LV2_Handle handle, LV2_Worker_Respond_Function respond,
                               LV2_Worker_Respond_Handle responder, uint32_t size,
                               const void* data) {
  Instance* self = handle;
  const char* request = data;
  loading_tidy(self);
  if (size < 2 || size > 1 + PATH_SIZE || request[size - 1]) return LV2_WORKER_ERR_UNKNOWN;
  if (request[0] == WORK_LOG) lv2_log_error(&self->logger, "%s\n", request + 1);
  if (request[0] != WORK_LOAD_CLIP) return LV2_WORKER_SUCCESS;

  Delivery* delivery = calloc(1, sizeof *delivery);
  if (!delivery) return LV2_WORKER_ERR_NO_SPACE;
  memcpy(delivery->session.clip_path, request + 1, size - 1);
  load_clip(self, delivery);
  void* const pointer = delivery;
  const LV2_Worker_Status status = respond(responder, sizeof pointer, &pointer);
  if (status) deliveries_free(delivery);
  return status;
}
