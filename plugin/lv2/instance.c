#include "lv2/instance.h"

#include <lv2/core/lv2_util.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "lv2/messages.h"
#include "lv2/process.h"
#include "session/loader.h"

static const double LOWEST_RATE_HZ = 1000;

static void report_osc(void* context, const Destination* destination, OscProblem problem) {
  Instance* self = context;
  lv2_log_warning(&self->logger, "Cannot send OSC to %s port %d: %s\n", destination->host,
                  destination->port, osc_problem_text(problem));
}

void instance_free(LV2_Handle handle) {
  Instance* self = handle;
  osc_sender_free(self->sender);
  engine_free(self->engine);
  deliveries_free(atomic_load(&self->arriving));
  deliveries_free(self->answers);
  loading_tidy(self);
  recording_release(atomic_load(&self->decoding));
  library_close(&self->library);
  pthread_mutex_destroy(&self->lock);
  free(self);
}

static void load_own_clip(Instance* self, const char* bundle) {
  const char* slash = *bundle && bundle[strlen(bundle) - 1] == '/' ? "" : "/";
  LoadError error = {""};
  (void)snprintf(self->own_clip_path, PATH_SIZE, "%s%sclips/rock.mid", bundle, slash);
  engine_offer_clip(self->engine, library_open(&self->library, self->own_clip_path, 0, &error));
  if (*error.text) {
    lv2_log_warning(&self->logger, "%s\n", error.text);
  }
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
  pthread_mutex_init(&self->lock, NULL);
  latest_init(&self->published);
  self->engine = engine_new(rate_hz, process_outlet(self));
  self->sender = osc_sender_new(report_osc, self);
  if (!self->engine || !self->sender) {
    instance_free(self);
    return NULL;
  }
  load_own_clip(self, bundle);
  return self;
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

// Nothing can be sent from here, so notes that were left sounding end in the next run().
void instance_activate(LV2_Handle handle) { ((Instance*)handle)->restart = true; }

const void* instance_extension_data(const char* uri) {
  static const LV2_State_Interface STATE = {loading_save, loading_restore};
  static const LV2_Worker_Interface WORKER = {loading_work, messages_work_response, NULL};
  if (!strcmp(uri, LV2_STATE__interface)) return &STATE;
  return !strcmp(uri, LV2_WORKER__interface) ? &WORKER : NULL;
}
