// The MIDI plugin's entry point.
#include "lv2/extensions.h"
#include "lv2/process.h"

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor DESCRIPTOR = {.URI = FOREBEAT_URI,
                                            .instantiate = instance_new,
                                            .connect_port = instance_connect_port,
                                            .activate = instance_activate,
                                            .run = process_run,
                                            .cleanup = instance_free,
                                            .extension_data = extension_data};
  return index == 0 ? &DESCRIPTOR : NULL;
}
