#include "lv2/instance.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>

#include "base/memory.h"

static const double LOWEST_RATE_HZ = 1000;

static bool schedule(void* context, const LoadJob* job, size_t size) {
  const Instance* self = context;
  return self->worker && !self->worker->schedule_work(self->worker->handle, (uint32_t)size, job);
}

static void write_log(void* logger, LogLevel level, const char* line) {
  (level == LOG_ERROR ? lv2_log_error : lv2_log_warning)(logger, "%s\n", line);
}

void instance_free(LV2_Handle handle) {
  Instance* self = handle;
  processor_free(&self->processor);
  free(self);
}

LV2_Handle instance_new(const LV2_Descriptor* descriptor, double rate_hz, const char* bundle,
                        const LV2_Feature* const* features) {
  LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
  LV2_Log_Logger logger;
  lv2_log_logger_init(&logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);
  if (!map || !(rate_hz >= LOWEST_RATE_HZ)) {
    lv2_log_error(&logger, "Forebeat needs %s\n",
                  map ? "a sample rate of 1 kHz or more" : "the feature " LV2_URID__map);
    return NULL;
  }
  Instance* self = memory_resident(sizeof *self);
  if (!self) return NULL;
  self->layout = port_layout_find(descriptor->URI);
  self->logger = logger;
  self->uris = uris_map(map);
  lv2_atom_forge_init(&self->types, map);
  self->worker = lv2_features_data(features, LV2_WORKER__schedule);
  for (int i = 0; i < CONTROL_COUNT; i++) self->inputs[i] = &self->processor.values[i];
  const ProcessorOwner owner = {self, schedule, NULL, {write_log, &self->logger}};
  if (processor_init(&self->processor, owner, rate_hz, bundle)) return self;
  instance_free(self);
  return NULL;
}

void instance_connect_port(LV2_Handle handle, uint32_t port, void* data) {
  Instance* self = handle;
  if (port == PORT_MIDI_IN) self->midi_in = data;
  if (port == PORT_MIDI_OUT) self->midi_out = data;
  if (port == PORT_NOTIFY && port == self->layout->message_port) self->notify = data;
  if (port == PORT_MIC_IN && self->layout->outputs) self->processor.block.mic = data;
  if (port >= PORT_FIRST_OUT && port < self->layout->first_control) {
    self->processor.block.outputs[port - PORT_FIRST_OUT] = data;
  }
  const uint32_t control = port - self->layout->first_control;
  if (control >= CONTROL_COUNT) return;
  if (control_is_input((int)control)) {
    self->inputs[control] = data ? data : &self->processor.values[control];
  } else {
    self->outputs[control] = data;
  }
}

void instance_activate(LV2_Handle handle) {
  block_restart(&((Instance*)handle)->processor.session);
}
