// The LV2 entry point, and the life of an instance.
#include <lv2/core/lv2_util.h>
#include <stdio.h>
#include <stdlib.h>

#include "lv2/loading.h"
#include "lv2/messages.h"
#include "lv2/process.h"

static const double LOWEST_RATE_HZ = 1000;

static void report_osc(void* context, const Destination* destination, OscProblem problem) {
  Instance* self = context;
  lv2_log_warning(&self->logger, "Cannot send OSC to %s port %d: %s\n", destination->host,
                  destination->port, osc_problem_text(problem));
}

static void cleanup(LV2_Handle handle) {
  Instance* self = handle;
  osc_sender_free(self->sender);
  engine_free(self->engine);
  deliveries_free(atomic_load(&self->arriving));
  deliveries_free(self->answers);
  loading_tidy(self);
  free(self);
}

static void load_own_clip(Instance* self, const char* bundle) {
  const char* slash = *bundle && bundle[strlen(bundle) - 1] == '/' ? "" : "/";
  const char* cause = NULL;
  (void)snprintf(self->own_clip_path, PATH_SIZE, "%s%sclips/rock.mid", bundle, slash);
  engine_offer_clip(self->engine, clip_load(self->own_clip_path, &cause));
  if (cause) {
    lv2_log_warning(&self->logger, "Cannot load the clip %s: %s\n", self->own_clip_path, cause);
  }
}

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate_hz, const char* bundle,
                              const LV2_Feature* const* features) {
  (void)descriptor;
  LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
  LV2_Log_Logger logger;
  lv2_log_logger_init(&logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);
  if (!map || !(rate_hz >= LOWEST_RATE_HZ)) {
    lv2_log_error(&logger, "Forebeat needs %s\n",
                  map ? "a sample rate of 1 kHz or more" : "the feature " LV2_URID__map);
    return NULL;
  }
  Instance* self = malloc(sizeof *self);
  if (!self) return NULL;
  explicit_bzero(self, sizeof *self);  // touches every page now, not in the audio thread
  self->logger = logger;
  self->uris = uris_map(map);
  lv2_atom_forge_init(&self->types, map);
  self->worker = lv2_features_data(features, LV2_WORKER__schedule);
  self->settings = settings_default();
  for (int i = 0; i < CONTROL_COUNT; i++) {
    memcpy(&self->values[i], &CONTROLS[i].initial, sizeof(float));
  }
  latest_init(&self->published);
  self->engine = engine_new(rate_hz, process_outlet(self));
  self->sender = osc_sender_new(report_osc, self);
  if (!self->engine || !self->sender) {
    cleanup(self);
    return NULL;
  }
  load_own_clip(self, bundle);
  return self;
}

static void connect_port(LV2_Handle handle, uint32_t port, void* data) {
  Instance* self = handle;
  if (port == PORT_MIDI_IN) self->midi_in = data;
  if (port == PORT_MIDI_OUT) self->midi_out = data;
  if (port == PORT_NOTIFY) self->notify = data;
  if (port - FIRST_CONTROL_PORT < CONTROL_COUNT) self->ports[port - FIRST_CONTROL_PORT] = data;
}

// Nothing can be sent from here, so notes that were left sounding end in the next run().
static void activate(LV2_Handle handle) { ((Instance*)handle)->restart = true; }

static const void* extension_data(const char* uri) {
  static const LV2_State_Interface STATE = {loading_save, loading_restore};
  static const LV2_Worker_Interface WORKER = {loading_work, messages_work_response, NULL};
  if (!strcmp(uri, LV2_STATE__interface)) return &STATE;
  return !strcmp(uri, LV2_WORKER__interface) ? &WORKER : NULL;
}

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor DESCRIPTOR = {FOREBEAT_URI, instantiate,   connect_port,
                                            activate,     process_run,   NULL,
                                            cleanup,      extension_data};
  return index == 0 ? &DESCRIPTOR : NULL;
}
