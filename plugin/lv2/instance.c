#include "lv2/instance.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>

#include "base/memory.h"
#include "session/block.h"

static const double LOWEST_RATE_HZ = 1000;

static bool write_midi(void* context, const uint8_t* bytes, size_t size, int spare) {
  Instance* self = context;
  const LV2_Atom_Event event = {{session_offset(&self->session)},
                                {(uint32_t)size, self->uris.midi_event}};
  return output_port_add_midi(&self->midi_out, event, bytes, spare);
}

static void sound_click(void* context, ClickKind kind) {
  Instance* self = context;
  if (self->sound) self->sound->sound_click(self, kind);
}

static bool is_reading(void* context, const Recording* recording) {
  const Instance* self = context;
  return self->sound && self->sound->reads(self, recording);
}

static bool schedule(void* context, const LoadJob* job, size_t size) {
  const Instance* self = context;
  return self->worker && !self->worker->schedule_work(self->worker->handle, (uint32_t)size, job);
}

static void write_log(void* logger, LogLevel level, const char* line) {
  (level == LOG_ERROR ? lv2_log_error : lv2_log_warning)(logger, "%s\n", line);
}

void instance_free(LV2_Handle handle) {
  Instance* self = handle;
  session_free(&self->session);
  free(self);
}

Instance* instance_new(size_t size, const PortLayout* layout, double rate_hz, const char* bundle,
                       const LV2_Feature* const* features) {
  LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
  LV2_Log_Logger logger;
  lv2_log_logger_init(&logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);
  if (!map || !(rate_hz >= LOWEST_RATE_HZ)) {
    lv2_log_error(&logger, "Forebeat needs %s\n",
                  map ? "a sample rate of 1 kHz or more" : "the feature " LV2_URID__map);
    return NULL;
  }
  Instance* self = memory_resident(size);
  if (!self) return NULL;
  self->layout = layout;
  self->logger = logger;
  self->uris = uris_map(map);
  lv2_atom_forge_init(&self->types, map);
  self->worker = lv2_features_data(features, LV2_WORKER__schedule);
  for (int i = 0; i < CONTROL_COUNT; i++) {
    self->values[i] = CONTROLS[i].initial;
    self->inputs[i] = &self->values[i];
  }
  const Log log = {write_log, &self->logger};
  const SessionHost host = {self, write_midi, sound_click, is_reading, schedule, log};
  if (session_init(&self->session, host, rate_hz, bundle)) return self;
  instance_free(self);
  return NULL;
}

void instance_connect_port(LV2_Handle handle, uint32_t port, void* data) {
  Instance* self = handle;
  if (port == PORT_MIDI_IN) self->midi_in = data;
  if (port == PORT_MIDI_OUT) self->midi_out.sequence = data;
  if (port == PORT_NOTIFY && port == self->layout->message_port) self->notify.sequence = data;
  const uint32_t control = port - self->layout->first_control;
  if (control >= CONTROL_COUNT) return;
  if (control_is_input((int)control)) {
    self->inputs[control] = data ? data : &self->values[control];
  } else {
    self->outputs[control] = data;
  }
}

void instance_activate(LV2_Handle handle) { block_restart(&((Instance*)handle)->session); }
