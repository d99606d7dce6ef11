#include "stage/stage.h"

#include <stdlib.h>

#include "base/memory.h"
#include "decode/decoder.h"
#include "engine/announcing.h"
#include "engine/microphone.h"
#include "engine/playhead_forecast.h"
#include "mic/onset_detector.h"
#include "sound/linear_timecode.h"
#include "sound/mixer.h"

// The room changes our own sound, so any doubt about a stroke in that counts.
static const float OWN_STROKE = 0.1F;

enum { USUAL_FPS = 25 };

typedef struct Stage {
  OnsetDetector* onsets;
  OnsetDetector* own_onsets;  ///< in the backing, which the microphone may take for drums
  Stretchers stretchers;
  Mixer mixer;
  LinearTimecode timecode;
  uint32_t unrendered;  ///< frames that have been heard, and not yet written
  float quietest_db;    ///< the level that is off
} Stage;

static float gain_of(const Stage* stage, float db) {
  return db > stage->quietest_db ? gain_of_db(db) : 0;
}

static Playhead hall_ahead(const void* forecast, double ahead_s) {
  return playhead_forecast_at(forecast, BUS_HALL, ahead_s);
}

static Playhead ears_ahead(const void* forecast, double ahead_s) {
  return playhead_forecast_at(forecast, BUS_EARS, ahead_s);
}

static void stretch(Processor* processor) {
  Stage* stage = processor->stage;
  const Engine* engine = processor->session.engine;
  PlayheadForecast forecast;
  playhead_forecast_make(&forecast, &engine->beat, engine_now_s(engine));
  stretchers_work(
      &stage->stretchers, &(LookAhead){hall_ahead, &forecast},
      outputs_have_ears(processor_outputs(processor)) ? &(LookAhead){ears_ahead, &forecast} : NULL);
}

static void make_timecode(Processor* processor) {
  const Engine* engine = processor->session.engine;
  const Settings* settings = &engine->settings;
  const TimecodePlace place = settings->ltc_output
                                  ? announcing_place(&engine->beat, engine_now_s(engine))
                                  : (TimecodePlace){0};
  linear_timecode_work(&processor->stage->timecode,
                       settings->mtc_fps ? settings->mtc_fps : USUAL_FPS, place.hour, place.time_s,
                       place.speed);
}

static void hear_hop(Processor* processor) {
  Stage* stage = processor->stage;
  Engine* engine = processor->session.engine;
  Attack attack;
  if (onset_detector_hop(stage->own_onsets, engine_now_s(engine), &attack)) {
    echo_expect(&engine->mic.echo, attack.time_s);
  }
  const bool struck = onset_detector_hop(stage->onsets, engine_now_s(engine), &attack);
  microphone_note_level(engine, onset_detector_level(stage->onsets));
  if (struck) microphone_receive(engine, &attack);
}

static uint32_t fewer(uint32_t a, uint32_t b) { return a < b ? a : b; }

static void render_until(Processor* processor, uint32_t offset) {
  Stage* stage = processor->stage;
  const Settings* settings = &processor->session.engine->settings;
  const uint32_t rendered = processor->heard - stage->unrendered;
  const uint32_t frames = fewer(offset, processor->heard) - rendered;
  if (!frames) return;
  float* outputs[MOST_OUTPUTS];
  for (int i = 0; i < MOST_OUTPUTS; i++) {
    outputs[i] = processor->block.outputs[i] ? processor->block.outputs[i] + rendered : NULL;
  }
  const Outputs choice = processor_outputs(processor);
  const int ltc = settings->ltc_output <= outputs_count(choice) ? settings->ltc_output : 0;
  const MixerSettings mix = {choice, gain_of(stage, settings->clip_db),
                             gain_of(stage, settings->ears_db), ltc};
  mixer_render(&stage->mixer, &stage->stretchers, mix, outputs, frames);
  linear_timecode_take(&stage->timecode, ltc ? outputs[ltc - 1] : NULL, frames);
  onset_detector_feed(stage->own_onsets, settings->patience_s > 0 ? stage->mixer.room : NULL,
                      frames);
  stage->unrendered -= frames;
}

// The engine stops at each hop, so that what is heard does not depend on the host's blocks. The
// input is read first, since a host may give one buffer for it and an output.
static void advance(Processor* processor, uint32_t until) {
  Stage* stage = processor->stage;
  const float* mic = processor->block.mic;
  while (processor->heard < until) {
    if (!onset_detector_room(stage->onsets)) hear_hop(processor);
    if (!stretchers_ready(&stage->stretchers)) stretch(processor);
    if (!stage->timecode.ready) make_timecode(processor);
    const uint32_t ready = fewer(stretchers_ready(&stage->stretchers), stage->timecode.ready);
    const uint32_t room =
        fewer(fewer(onset_detector_room(stage->onsets), ready), MOST_MIXED_FRAMES);
    const uint32_t frames = fewer(until - processor->heard, room);
    onset_detector_feed(stage->onsets, mic ? mic + processor->heard : NULL, frames);
    processor->heard += frames;
    stage->unrendered = frames;
    engine_advance(processor->session.engine, processor->session.block_start + processor->heard);
    render_until(processor, processor->heard);
  }
}

// With no ears, only a click that is all that plays is sounded.
static void sound_click(Processor* processor, ClickKind kind) {
  Stage* stage = processor->stage;
  const Settings* settings = &processor->session.engine->settings;
  const bool is_alone = settings->mode == MODE_INTERVAL || settings->player == PLAYER_CLICK;
  if (!is_alone && !outputs_have_ears(processor_outputs(processor))) return;
  render_until(processor, session_offset(&processor->session));
  click_synth_strike(&stage->mixer.click, processor->session.engine->rate_hz,
                     kind == CLICK_DOWNBEAT,
                     (kind == CLICK_BETWEEN ? 0.5 : 1) * gain_of(stage, settings->click_db));
}

static void say(Processor* processor, Utterance utterance) {
  if (!outputs_have_ears(processor_outputs(processor))) return;
  render_until(processor, session_offset(&processor->session));
  voice_say(&processor->stage->mixer.voice,
            utterance.own ? *utterance.own : SPOKEN_WORDS[utterance.word],
            utterance.word < MOST_COUNTED, utterance.gain, utterance.beat_in_s);
}

static bool reads(const Processor* processor, const Recording* recording) {
  return stretchers_read(&processor->stage->stretchers, recording);
}

static void free_stage(Processor* processor) {
  Stage* stage = processor->stage;
  onset_detector_free(stage->onsets);
  onset_detector_free(stage->own_onsets);
  stretchers_free(&stage->stretchers);
  linear_timecode_free(&stage->timecode);
  free(stage);
}

bool stage_attach(Processor* processor) {
  static const StageCalls CALLS = {advance, sound_click, say, reads, free_stage};
  const double rate_hz = processor->session.engine->rate_hz;
  Stage* stage = processor->stage = memory_resident(sizeof *stage);
  if (!stage) return false;
  processor->stage_calls = &CALLS;
  processor->session.loader.source.audio = (AudioSupport){&SOUND_FILES, rate_hz};
  stage->quietest_db = CONTROLS[control_find("click_db")].min;
  stage->mixer.rate_hz = rate_hz;
  stage->onsets = onset_detector_new(rate_hz, DRUMMERS_STROKE);
  stage->own_onsets = onset_detector_new(rate_hz, OWN_STROKE);
  return stretchers_init(&stage->stretchers, rate_hz) &&
         linear_timecode_init(&stage->timecode, rate_hz) && stage->onsets && stage->own_onsets;
}
