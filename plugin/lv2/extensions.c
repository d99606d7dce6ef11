#include "lv2/extensions.h"

#include <stddef.h>
#include <string.h>

#include "lv2/instance.h"
#include "lv2/state.h"
#include "session/loading.h"
#include "session/saving.h"

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store,
                             LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature* const* features) {
  (void)flags;
  Instance* self = handle;
  const StateAccess access = {&self->uris, &self->types, state, features};
  return state_store(saving_state(&self->processor.session), access, store);
}

// Damage is reported but is no failure: a host would refuse the whole plugin, or its project.
static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle state, uint32_t flags,
                                const LV2_Feature* const* features) {
  (void)flags;
  Instance* self = handle;
  const StateAccess access = {&self->uris, &self->types, state, features};
  SavedState saved;
  const char* damage = NULL;
  if (!state_retrieve(&saved, access, retrieve, &damage)) return LV2_STATE_SUCCESS;
  const bool restored =
      loader_restore(&self->processor.session.loader, &saved, damage, !self->worker);
  return restored ? LV2_STATE_SUCCESS : LV2_STATE_ERR_NO_SPACE;
}

static LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond,
                              LV2_Worker_Respond_Handle responder, uint32_t size,
                              const void* data) {
  Instance* self = handle;
  LoadJob job = {0};
  if (size <= offsetof(LoadJob, text) || size > sizeof job) return LV2_WORKER_ERR_UNKNOWN;
  memcpy(&job, data, size - 1);
  LoadResult* result = NULL;
  if (!loader_work(&self->processor.session.loader, &job, &result)) return LV2_WORKER_ERR_NO_SPACE;
  if (!result) return LV2_WORKER_SUCCESS;
  void* const pointer = result;
  const LV2_Worker_Status status = respond(responder, sizeof pointer, &pointer);
  if (status) load_results_free(result);
  return status;
}

static LV2_Worker_Status work_response(LV2_Handle handle, uint32_t size, const void* data) {
  Instance* self = handle;
  void* pointer = NULL;
  if (size != sizeof pointer) return LV2_WORKER_ERR_UNKNOWN;
  memcpy(&pointer, data, size);
  loading_receive(&self->processor.session, pointer);
  return LV2_WORKER_SUCCESS;
}

const void* extension_data(const char* uri) {
  static const LV2_State_Interface STATE = {save, restore};
  static const LV2_Worker_Interface WORKER = {work, work_response, NULL};
  if (!strcmp(uri, LV2_STATE__interface)) return &STATE;
  return !strcmp(uri, LV2_WORKER__interface) ? &WORKER : NULL;
}
