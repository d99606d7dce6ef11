// Forebeat Stage's entry point, and its audio ports.
#include "engine/microphone.h"
#include "engine/staging.h"
#include "lv2/process.h"
#include "mic/ear.h"
#include "sound/blip.h"
#include "sound/decoder.h"
#include "sound/stretcher.h"

// The least certainty of a stroke. The room changes our own sound, so any doubt about that counts.
static const float DRUMMERS_STROKE = 0.35F, OWN_STROKE = 0.1F;

typedef struct {
  Instance instance;
  const float* mic;
  float *left, *right;
  Ear* ear;
  Ear* inner_ear;  ///< listens to the backing, for what the microphone may take for drums
  Stretcher* stretcher;
  uint32_t stretched;  ///< frames of this block that have been heard and have their backing,
  uint32_t clicked;    ///< and their click on top
  Blip blip;
  float quietest_db;  ///< the level that is off
} Stage;

static float gain_of(const Stage* stage, float db) {
  return db > stage->quietest_db ? powf(10, db / 20) : 0;
}

static Playhead look_ahead(const void* foresight, double ahead_s) {
  return staging_playhead(foresight, ahead_s);
}

static Engine* caught_up(Stage* stage) {
  engine_advance(stage->instance.engine, stage->instance.block_start + stage->stretched);
  return stage->instance.engine;
}

static void stretch(Stage* stage) {
  Engine* engine = caught_up(stage);
  Foresight foresight;
  staging_foresee(&engine->beat, engine_now_s(engine), &foresight);
  stretcher_hop(stage->stretcher, look_ahead, &foresight);
}

static void hear_hop(Stage* stage) {
  Engine* engine = caught_up(stage);
  Attack attack;
  if (ear_hop(stage->inner_ear, engine_now_s(engine), &attack)) {
    echo_expect(&engine->mic.echo, attack.time_s);
  }
  const bool struck = ear_hop(stage->ear, engine_now_s(engine), &attack);
  microphone_note_level(engine, ear_level(stage->ear));
  if (struck) microphone_receive(engine, &attack);
}

static uint32_t fewer(uint32_t a, uint32_t b) { return a < b ? a : b; }

// The input is read first, since a host may give one buffer for both.
static void pass_frames(Stage* stage, uint32_t frames) {
  const Instance* self = &stage->instance;
  float* left = stage->left + stage->stretched;
  ear_feed(stage->ear, stage->mic ? stage->mic + stage->stretched : NULL, frames);
  stretcher_take(stage->stretcher, left, stage->right + stage->stretched, frames,
                 gain_of(stage, self->engine->settings.clip_db));
  ear_feed(stage->inner_ear, self->engine->settings.patience_s > 0 ? left : NULL, frames);
  stage->stretched += frames;
}

// The engine stops at each hop, so that what is heard does not depend on the host's blocks.
static void advance(Instance* self, int64_t frame) {
  Stage* stage = (Stage*)self;
  const uint32_t until = stage->left && stage->right ? (uint32_t)(frame - self->block_start) : 0;
  while (stage->stretched < until) {
    if (!ear_room(stage->ear)) hear_hop(stage);
    if (!stretcher_ready(stage->stretcher)) stretch(stage);
    const uint32_t room = fewer(ear_room(stage->ear), stretcher_ready(stage->stretcher));
    pass_frames(stage, fewer(until - stage->stretched, room));
  }
  engine_advance(self->engine, frame);
}

static void click_until(Stage* stage, uint32_t offset) {
  if (offset <= stage->clicked || offset > stage->stretched) return;
  blip_render(&stage->blip, stage->left + stage->clicked, stage->right + stage->clicked,
              offset - stage->clicked);
  stage->clicked = offset;
}

static void hear_note(Instance* self, Message note) {
  Stage* stage = (Stage*)self;
  const Settings* settings = &self->engine->settings;
  if (settings->mode == MODE_BEAT && settings->player != PLAYER_CLICK) return;
  // `velocity` is for a synthesiser, so only a note's share of it counts.
  const double share = fmin((double)note.data2 / settings->notes.velocity, 1);
  click_until(stage, instance_offset(self));
  blip_strike(&stage->blip, self->engine->rate_hz, note.data1 == settings->notes.note,
              share * gain_of(stage, settings->click_db));
}

static bool is_fading(const Instance* self) {
  const Clip* clip = self->engine->beat.deck.clip;
  return stretcher_reads_other(((const Stage*)self)->stretcher, clip ? clip->recording : NULL);
}

static void cleanup(LV2_Handle handle) {
  Stage* stage = handle;
  ear_free(stage->ear);
  ear_free(stage->inner_ear);
  stretcher_free(stage->stretcher);
  instance_free(handle);
}

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate_hz, const char* bundle,
                              const LV2_Feature* const* features) {
  static const SoundHooks SOUND = {advance, hear_note, is_fading};
  Stage* stage =
      (Stage*)instance_new(sizeof(Stage), edition_find(descriptor->URI), rate_hz, bundle, features);
  if (!stage) return NULL;
  stage->instance.sound = &SOUND;
  stage->instance.library.audio = (AudioSupport){&SOUND_FILES, rate_hz};
  stage->quietest_db = CONTROLS[control_find("click_db")].min;
  stage->stretcher = stretcher_new(rate_hz);
  stage->ear = ear_new(rate_hz, DRUMMERS_STROKE);
  stage->inner_ear = ear_new(rate_hz, OWN_STROKE);
  if (stage->stretcher && stage->ear && stage->inner_ear) return stage;
  cleanup(stage);
  return NULL;
}

static void connect_port(LV2_Handle handle, uint32_t port, void* data) {
  Stage* stage = handle;
  if (port == PORT_MIC_IN) stage->mic = data;
  if (port == PORT_OUT_L) stage->left = data;
  if (port == PORT_OUT_R) stage->right = data;
  instance_connect_port(handle, port, data);
}

static void run(LV2_Handle handle, uint32_t frames) {
  Stage* stage = handle;
  stage->stretched = stage->clicked = 0;
  process_run(handle, frames);
  click_until(stage, frames);
}

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor DESCRIPTOR = {.URI = FOREBEAT_STAGE_URI,
                                            .instantiate = instantiate,
                                            .connect_port = connect_port,
                                            .activate = instance_activate,
                                            .run = run,
                                            .cleanup = cleanup,
                                            .extension_data = instance_extension_data};
  return index == 0 ? &DESCRIPTOR : NULL;
}
