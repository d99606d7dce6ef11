#include "app/lv2/states.h"

#include <string.h>

#include "host-test/state.h"
#include "host-test/urids.h"
#include "lv2/state.h"
#include "session/saving.h"

// lilv talks only to an instance, so this stands in for one.
typedef struct {
  LilvInstance instance;
  Uris uris;
  LV2_Atom_Forge types;
  StartState* restored;
  const SavedState* saved;
} StandIn;

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store,
                             LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature* const* features) {
  (void)flags;
  const StandIn* self = handle;
  return state_store(self->saved, (StateAccess){&self->uris, &self->types, state, features}, store);
}

static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle state, uint32_t flags,
                                const LV2_Feature* const* features) {
  (void)flags;
  const StandIn* self = handle;
  SavedState saved;
  const char* damage = NULL;
  if (state_retrieve(&saved, (StateAccess){&self->uris, &self->types, state, features}, retrieve,
                     &damage)) {
    self->restored->has_state = true;
    self->restored->state = saved;
    self->restored->damage = damage;
  }
  return LV2_STATE_SUCCESS;
}

static const void* find_extension(const char* uri) {
  static const LV2_State_Interface STATE = {save, restore};
  return strcmp(uri, LV2_STATE__interface) ? NULL : &STATE;
}

static LilvInstance* stand_in(StandIn* self) {
  static const LV2_Descriptor DESCRIPTOR = {.extension_data = find_extension};
  self->instance = (LilvInstance){.lv2_descriptor = &DESCRIPTOR, .lv2_handle = self};
  self->uris = uris_map(&urid_map);
  lv2_atom_forge_init(&self->types, &urid_map);
  return &self->instance;
}

bool states_take(const Bundle* bundle, LilvState* state, StartState* start) {
  StandIn self = {.restored = start};
  return state_restore((StateOwner){bundle, stand_in(&self), start->controls}, state);
}

bool states_save(const Bundle* bundle, Processor* processor, const char* folder, Error* error) {
  StandIn self = {.saved = saving_state(&processor->session)};
  return state_save((StateOwner){bundle, stand_in(&self), processor->values}, folder, error);
}
