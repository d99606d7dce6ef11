// The entry points of Forebeat Stage, with two outputs or eight, and its audio ports.
#include "decode/decoder.h"
#include "engine/microphone.h"
#include "engine/playhead_forecast.h"
#include "lv2/extensions.h"
#include "lv2/process.h"
#include "mic/onset_detector.h"
#include "sound/mixer.h"

// The room changes our own sound, so any doubt about a stroke in that counts.
static const float OWN_STROKE = 0.1F;

typedef struct {
  Instance instance;
  const float* mic;
  float* outputs[MOST_OUTPUTS];  ///< NULL if not connected
  OnsetDetector* onsets;
  OnsetDetector*
      own_onsets;  ///< listens to the backing, for what the microphone may take for drums
  Stretchers stretchers;
  Mixer mixer;
  uint32_t heard;     ///< frames of this block that the microphone has given,
  uint32_t rendered;  ///< and that have been written
  float quietest_db;  ///< the level that is off
} Stage;

static float gain_of(const Stage* stage, float db) {
  return db > stage->quietest_db ? gain_of_db(db) : 0;
}

// What the control asks for, as far as there are ports for it.
static Outputs outputs_of(const Stage* stage) {
  int count = 0;
  while (count < MOST_OUTPUTS && stage->outputs[count]) count++;
  return outputs_within((Outputs)stage->instance.session.engine->settings.outputs, count);
}

static Playhead look_ahead(const void* forecast, double ahead_s) {
  return playhead_forecast_at(forecast, ahead_s);
}

static void stretch(Stage* stage) {
  const Engine* engine = stage->instance.session.engine;
  PlayheadForecast forecast;
  playhead_forecast_make(&forecast, &engine->beat, engine_now_s(engine));
  const unsigned unheard = outputs_have_ears(outputs_of(stage)) ? 0 : 1U << BUS_EARS;
  stretchers_hop(&stage->stretchers, forecast.buses & ~unheard,
                 &(LookAhead){look_ahead, &forecast});
}

static void hear_hop(Stage* stage) {
  Engine* engine = stage->instance.session.engine;
  Attack attack;
  if (onset_detector_hop(stage->own_onsets, engine_now_s(engine), &attack)) {
    echo_expect(&engine->mic.echo, attack.time_s);
  }
  const bool struck = onset_detector_hop(stage->onsets, engine_now_s(engine), &attack);
  microphone_note_level(engine, onset_detector_level(stage->onsets));
  if (struck) microphone_receive(engine, &attack);
}

static uint32_t fewer(uint32_t a, uint32_t b) { return a < b ? a : b; }

static void render_until(Stage* stage, uint32_t offset) {
  const Settings* settings = &stage->instance.session.engine->settings;
  const uint32_t frames = fewer(offset, stage->heard) - stage->rendered;
  if (!frames) return;
  float* outputs[MOST_OUTPUTS];
  for (int i = 0; i < MOST_OUTPUTS; i++) {
    outputs[i] = stage->outputs[i] ? stage->outputs[i] + stage->rendered : NULL;
  }
  const MixerSettings mix = {outputs_of(stage), gain_of(stage, settings->clip_db),
                             gain_of(stage, settings->ears_db)};
  mixer_render(&stage->mixer, &stage->stretchers, mix, outputs, frames);
  onset_detector_feed(stage->own_onsets, settings->patience_s > 0 ? stage->mixer.room : NULL,
                      frames);
  stage->rendered += frames;
}

// The engine stops at each hop, so that what is heard does not depend on the host's blocks. The
// input is read first, since a host may give one buffer for it and an output.
static void advance(Instance* self, int64_t frame) {
  Stage* stage = (Stage*)self;
  const uint32_t until = (uint32_t)(frame - self->session.block_start);
  while (stage->heard < until) {
    if (!onset_detector_room(stage->onsets)) hear_hop(stage);
    if (!stage->stretchers.wait) stretch(stage);
    const uint32_t room =
        fewer(fewer(onset_detector_room(stage->onsets), stage->stretchers.wait), MOST_MIXED_FRAMES);
    const uint32_t frames = fewer(until - stage->heard, room);
    onset_detector_feed(stage->onsets, stage->mic ? stage->mic + stage->heard : NULL, frames);
    stage->heard += frames;
    engine_advance(self->session.engine, self->session.block_start + stage->heard);
    render_until(stage, stage->heard);
  }
}

// With no ears, only a click that is all that plays is sounded.
static void sound_click(Instance* self, ClickKind kind) {
  Stage* stage = (Stage*)self;
  const Settings* settings = &self->session.engine->settings;
  const bool is_alone = settings->mode == MODE_INTERVAL || settings->player == PLAYER_CLICK;
  if (!is_alone && !outputs_have_ears(outputs_of(stage))) return;
  render_until(stage, session_offset(&self->session));
  click_synth_strike(&stage->mixer.click, self->session.engine->rate_hz, kind == CLICK_DOWNBEAT,
                     (kind == CLICK_BETWEEN ? 0.5 : 1) * gain_of(stage, settings->click_db));
}

static bool reads(const Instance* self, const Recording* recording) {
  return stretchers_read(&((const Stage*)self)->stretchers, recording);
}

static void cleanup(LV2_Handle handle) {
  Stage* stage = handle;
  onset_detector_free(stage->onsets);
  onset_detector_free(stage->own_onsets);
  stretchers_free(&stage->stretchers);
  instance_free(handle);
}

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate_hz, const char* bundle,
                              const LV2_Feature* const* features) {
  static const SoundHooks SOUND = {advance, sound_click, reads};
  Stage* stage = (Stage*)instance_new(sizeof(Stage), port_layout_find(descriptor->URI), rate_hz,
                                      bundle, features);
  if (!stage) return NULL;
  stage->instance.sound = &SOUND;
  stage->instance.session.loader.library.audio = (AudioSupport){&SOUND_FILES, rate_hz};
  stage->quietest_db = CONTROLS[control_find("click_db")].min;
  stage->mixer.rate_hz = rate_hz;
  stage->onsets = onset_detector_new(rate_hz, DRUMMERS_STROKE);
  stage->own_onsets = onset_detector_new(rate_hz, OWN_STROKE);
  if (stretchers_init(&stage->stretchers, rate_hz) && stage->onsets && stage->own_onsets) {
    return stage;
  }
  cleanup(stage);
  return NULL;
}

static void connect_port(LV2_Handle handle, uint32_t port, void* data) {
  Stage* stage = handle;
  if (port == PORT_MIC_IN) stage->mic = data;
  if (port >= PORT_FIRST_OUT && port < stage->instance.layout->first_control) {
    stage->outputs[port - PORT_FIRST_OUT] = data;
  }
  instance_connect_port(handle, port, data);
}

static void run(LV2_Handle handle, uint32_t frames) {
  Stage* stage = handle;
  stage->heard = stage->rendered = 0;
  process_run(handle, frames);
  stage->instance.session.readouts.next.outputs = (uint8_t)outputs_of(stage);
}

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor DESCRIPTORS[] = {
      {FOREBEAT_STAGE_URI, instantiate, connect_port, instance_activate, run, NULL, cleanup,
       extension_data},
      {FOREBEAT_STAGE8_URI, instantiate, connect_port, instance_activate, run, NULL, cleanup,
       extension_data}};
  return index < COUNT_OF(DESCRIPTORS) ? &DESCRIPTORS[index] : NULL;
}
