// The entry points of Forebeat Stage, with two outputs or eight.
#include "stage/stage.h"

#include "lv2/extensions.h"
#include "lv2/process.h"

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate_hz, const char* bundle,
                              const LV2_Feature* const* features) {
  Instance* self = instance_new(descriptor, rate_hz, bundle, features);
  if (!self || stage_attach(&self->processor)) return self;
  instance_free(self);
  return NULL;
}

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor DESCRIPTORS[] = {
      {FOREBEAT_STAGE_URI, instantiate, instance_connect_port, instance_activate, process_run, NULL,
       instance_free, extension_data},
      {FOREBEAT_STAGE8_URI, instantiate, instance_connect_port, instance_activate, process_run,
       NULL, instance_free, extension_data}};
  return index < COUNT_OF(DESCRIPTORS) ? &DESCRIPTORS[index] : NULL;
}
