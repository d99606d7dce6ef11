#include "session/loader.h"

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
  deliveries_free(atomic_exchange(&self->retired, NULL));
  clip_free(atomic_exchange(&self->retired_clips, NULL));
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

static void report(Instance* self, Delivery* delivery, const char* error) {
  if (!*error) return;
  (void)snprintf(delivery->error, ERROR_SIZE, "%s", error);
  lv2_log_error(&self->logger, "%s\n", error);
}

static void open_clip(Instance* self, Delivery* delivery) {
  Session* session = &delivery->session;
  LoadError error = {""};
  see_through_links(session->clip_path);
  const char* path = *session->clip_path ? session->clip_path : self->own_clip_path;
  // A set list that is chosen again has been edited, and keeps its place.
  if (!delivery->restored && strcmp(path, self->library.path) != 0) session->song_number = 0;
  delivery->clip = library_open(&self->library, path, session->song_number, &error);
  report(self, delivery, error.text);
}

static void pick_song(Instance* self, Delivery* delivery) {
  LoadError error = {""};
  memcpy(delivery->session.clip_path, self->library.path, PATH_SIZE);
  delivery->clip = library_pick(&self->library, delivery->session.song_number, &error);
  report(self, delivery, error.text);
}

static void decode(Instance* self, Recording* recording, Delivery* delivery) {
  LoadError error = {""};
  library_decode(recording, &error);
  report(self, delivery, error.text);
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
  if (damage) report(self, delivery, damage);
  delivery->restored = true;
  pthread_mutex_lock(&self->lock);
  library_close(&self->library);
  open_clip(self, delivery);
  Recording* recording = delivery->clip ? delivery->clip->recording : NULL;
  while (!self->worker && !recording_is_whole(recording)) decode(self, recording, delivery);
  pthread_mutex_unlock(&self->lock);
  self->restored.session = delivery->session;
  delivery->number = ++self->restored.restores;
  deliveries_free(atomic_exchange(&self->arriving, delivery));
  return LV2_STATE_SUCCESS;
}

static void load(Instance* self, const Request* request, Delivery* delivery) {
  if (request->work == WORK_DECODE) {
    decode(self, atomic_load(&self->decoding), delivery);
    recording_release(atomic_exchange(&self->decoding, NULL));
    return;
  }
  memcpy(delivery->session.clip_path, request->text, PATH_SIZE);
  delivery->is_next = request->work == WORK_PICK_NEXT;
  delivery->session.song_number = request->song + delivery->is_next;
  pthread_mutex_lock(&self->lock);
  (request->work == WORK_OPEN ? open_clip : pick_song)(self, delivery);
  pthread_mutex_unlock(&self->lock);
}

LV2_Worker_Status loading_work(LV2_Handle handle, LV2_Worker_Respond_Function respond,
                               LV2_Worker_Respond_Handle responder, uint32_t size,
                               const void* data) {
  Instance* self = handle;
  Request request = {0};
  loading_tidy(self);
  if (size <= offsetof(Request, text) || size > sizeof request) return LV2_WORKER_ERR_UNKNOWN;
  memcpy(&request, data, size - 1);
  if (request.work == WORK_LOG) lv2_log_error(&self->logger, "%s\n", request.text);
  if (request.work == WORK_WARN) lv2_log_warning(&self->logger, "%s\n", request.text);
  if (request.work > WORK_DECODE) return LV2_WORKER_SUCCESS;

  Delivery* delivery = calloc(1, sizeof *delivery);
  if (!delivery) return LV2_WORKER_ERR_NO_SPACE;
  load(self, &request, delivery);
  void* const pointer = delivery;
  const bool news = delivery->clip || *delivery->error;
  const LV2_Worker_Status status =
      news ? respond(responder, sizeof pointer, &pointer) : LV2_WORKER_SUCCESS;
  if (status || !news) deliveries_free(delivery);
  return status;
}
