// Everything that touches files or the heap once the plugin is running: state and the worker.
// None of it is for the audio thread, which takes the results in lv2/messages.c.
//
// Ardour may restore while the plugin runs, so nothing here touches what the audio thread owns.
#pragma once

#include "lv2/instance.h"

LV2_State_Status loading_save(LV2_Handle handle, LV2_State_Store_Function store,
                              LV2_State_Handle state, uint32_t flags,
                              const LV2_Feature* const* features);
LV2_State_Status loading_restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve,
                                 LV2_State_Handle state, uint32_t flags,
                                 const LV2_Feature* const* features);

typedef enum {
  WORK_OPEN,
  WORK_PICK,
  WORK_PICK_NEXT,
  WORK_DECODE,
  WORK_LOG,
  WORK_WARN,
  WORK_TIDY
} Work;

/// A request to the worker. It is sent only as far as the end of its text.
typedef struct {
  Work work;
  int song;
  char text[PATH_SIZE];
} Request;

LV2_Worker_Status loading_work(LV2_Handle handle, LV2_Worker_Respond_Function respond,
                               LV2_Worker_Respond_Handle responder, uint32_t size,
                               const void* data);

/// Frees what the audio thread is done with.
void loading_tidy(Instance* self);

void deliveries_free(Delivery* delivery);
