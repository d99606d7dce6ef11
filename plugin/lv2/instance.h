// A processor as an LV2 instance. lv2/entry has each plugin's entry point.
#pragma once

#include <lv2/log/logger.h>
#include <lv2/worker/worker.h>

#include "lv2/port_layout.h"
#include "lv2/uris.h"
#include "processor/processor.h"

typedef struct {
  Processor processor;

  // Fixed once instantiated.
  const PortLayout* layout;
  Uris uris;
  LV2_Atom_Forge types;
  LV2_Log_Logger logger;
  LV2_Worker_Schedule* worker;  ///< may be NULL

  // The ports. Any may be NULL.
  const LV2_Atom_Sequence* midi_in;
  LV2_Atom_Sequence *midi_out, *notify;
  const float* inputs[CONTROL_COUNT];  ///< but one that is not connected has the processor's value
  float* outputs[CONTROL_COUNT];
} Instance;

/// LV2's calls.
LV2_Handle instance_new(const LV2_Descriptor* descriptor, double rate_hz, const char* bundle,
                        const LV2_Feature* const* features);
void instance_connect_port(LV2_Handle handle, uint32_t port, void* data);
void instance_activate(LV2_Handle handle);
void instance_free(LV2_Handle handle);
