// Forebeat Stage's entry point, and its audio ports.
#include "lv2/process.h"
#include "sound/blip.h"

typedef struct {
  Instance instance;
  float *left, *right;
  uint32_t rendered;  ///< frames of this block
  Blip blip;
  float quietest_db;  ///< the level that is off
} Stage;

static void render_until(Stage* stage, uint32_t offset) {
  if (!stage->left || offset <= stage->rendered) return;
  blip_render(&stage->blip, stage->left + stage->rendered, offset - stage->rendered);
  stage->rendered = offset;
}

static void sound_note(Instance* self, Message note) {
  Stage* stage = (Stage*)self;
  const Settings* settings = &self->settings;
  const bool click = settings->mode == MODE_INTERVAL || settings->player == PLAYER_CLICK;
  if (!click || settings->click_db <= stage->quietest_db) return;
  // `velocity` is for a synthesiser, so only a note's share of it counts.
  const double share = fmin((double)note.data2 / settings->notes.velocity, 1);
  render_until(stage, instance_offset(self));
  blip_strike(&stage->blip, self->engine->rate_hz, note.data1 == settings->notes.note,
              share * pow(10, settings->click_db / 20));
}

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate_hz, const char* bundle,
                              const LV2_Feature* const* features) {
  Stage* stage =
      (Stage*)instance_new(sizeof(Stage), edition_find(descriptor->URI), rate_hz, bundle, features);
  if (!stage) return NULL;
  stage->instance.sound_note = sound_note;
  stage->quietest_db = CONTROLS[control_find("click_db")].min;
  return stage;
}

static void connect_port(LV2_Handle handle, uint32_t port, void* data) {
  Stage* stage = handle;
  if (port == PORT_OUT_L) stage->left = data;
  if (port == PORT_OUT_R) stage->right = data;
  instance_connect_port(handle, port, data);
}

static void run(LV2_Handle handle, uint32_t frames) {
  Stage* stage = handle;
  stage->rendered = 0;
  process_run(handle, frames);
  render_until(stage, frames);
  if (stage->left && stage->right) memmove(stage->right, stage->left, frames * sizeof(float));
}

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor DESCRIPTOR = {.URI = FOREBEAT_STAGE_URI,
                                            .instantiate = instantiate,
                                            .connect_port = connect_port,
                                            .activate = instance_activate,
                                            .run = run,
                                            .cleanup = instance_free,
                                            .extension_data = instance_extension_data};
  return index == 0 ? &DESCRIPTOR : NULL;
}
