#include "processor/processor.h"

#include <stdlib.h>

#include "engine/input.h"

static bool write_midi(void* context, const uint8_t* bytes, size_t size, int spare) {
  Processor* processor = context;
  return event_buffer_add(&processor->block.midi_out, session_offset(&processor->session), bytes,
                          size, spare);
}

static void sound_click(void* context, ClickKind kind) {
  Processor* processor = context;
  if (processor->stage) processor->stage_calls->sound_click(processor, kind);
}

static void say(void* context, Utterance utterance) {
  Processor* processor = context;
  if (processor->stage) processor->stage_calls->say(processor, utterance);
}

static bool is_reading(void* context, const Recording* recording) {
  const Processor* processor = context;
  return processor->stage && processor->stage_calls->reads(processor, recording);
}

static bool schedule(void* context, const LoadJob* job, size_t size) {
  const ProcessorOwner* owner = &((Processor*)context)->owner;
  return owner->schedule(owner->context, job, size);
}

static void note_hit(void* context, Hit hit) {
  const ProcessorOwner* owner = &((Processor*)context)->owner;
  if (owner->note_hit) owner->note_hit(owner->context, hit);
}

bool processor_init(Processor* processor, ProcessorOwner owner, double rate_hz,
                    const char* bundle) {
  processor->owner = owner;
  controls_default(processor->values);
  processor->controls = settings_default();
  processor->has_new_controls = true;
  const SessionHost host = {processor,  write_midi, sound_click, say,
                            is_reading, schedule,   note_hit,    owner.log};
  return session_init(&processor->session, host, rate_hz, bundle);
}

void processor_free(Processor* processor) {
  if (processor->stage) processor->stage_calls->free(processor);
  session_free(&processor->session);
}

void processor_set_control(Processor* processor, int control, float value) {
  processor->values[control] = value;
  settings_set(&processor->controls, control, value);
  processor->has_new_controls = true;
}

// Returns the engine, as those controls leave it.
static Engine* take_controls(Processor* processor) {
  Session* session = &processor->session;
  if (processor->has_new_controls) {
    processor->has_new_controls = false;
    if (!processor->stage) processor->controls.source = SOURCE_MIDI;  // whatever a preset says
    osc_target_note_controls(&session->osc_target, session->engine, &processor->controls);
    engine_configure(session->engine, &processor->controls);
  }
  return session->engine;
}

void processor_set_timing(Processor* processor, HostTiming timing) {
  processor->timing = timing;
  processor->has_timing = true;
}

void processor_begin(Processor* processor, uint32_t frames, EventBuffer midi_out) {
  processor->block.frames = frames;
  processor->block.midi_out = midi_out;
  if (!frames) processor->block.midi_out.room = 0;
  processor->heard = 0;
  block_begin(&processor->session, frames, processor->controls.freewheel,
              processor->has_timing ? &processor->timing : NULL);
  processor->has_timing = false;
  take_controls(processor);
}

static void run_until(Processor* processor, uint32_t offset) {
  Engine* engine = take_controls(processor);
  if (processor->stage) {
    processor->stage_calls->advance(processor, offset);
  } else {
    engine_advance(engine, processor->session.block_start + offset);
  }
}

void processor_advance(Processor* processor, int64_t offset) {
  const int64_t last = (int64_t)processor->block.frames - 1;
  if (offset > last) offset = last;
  run_until(processor, offset > 0 ? (uint32_t)offset : 0);
}

void processor_hear(Processor* processor, int64_t offset, const uint8_t* bytes, size_t size) {
  processor_advance(processor, offset);
  input_receive(processor->session.engine, bytes, size);
}

Status processor_end(Processor* processor) {
  run_until(processor, processor->block.frames);
  if (processor->stage) {
    processor->session.readouts.next.outputs = (uint8_t)processor_outputs(processor);
  }
  const Status status = block_end(&processor->session);
  processor->block.midi_out.room = 0;
  return status;
}

Outputs processor_outputs(const Processor* processor) {
  int count = 0;
  while (count < MOST_OUTPUTS && processor->block.outputs[count]) count++;
  return outputs_within((Outputs)processor->controls.outputs, count);
}

void processor_silence(Processor* processor, int block) {
  processor_set_control(processor, control_find("enabled"), block ? 1 : 0);
  processor_set_control(processor, control_find("thru"), 0);
}

void processor_press(Processor* processor, Role role, bool on) {
  engine_press(take_controls(processor), role, on);
}

void processor_learn(Processor* processor, Role role) { take_controls(processor)->learning = role; }

void processor_reset(Processor* processor) { engine_reset(take_controls(processor)); }

void processor_choose_song(Processor* processor, int song, Purpose purpose) {
  Engine* engine = take_controls(processor);
  engine_choose_song(engine, song);
  engine_set_purpose(engine, purpose);
}

void processor_choose_section(Processor* processor, int section) {
  engine_choose_section(take_controls(processor), section);
}

void processor_practise(Processor* processor, Practice practice) {
  engine_practise(take_controls(processor), practice);
}

void processor_interrupt(Processor* processor, Ramp place) {
  place.time_s -= processor->session.wall_clock.origin_s;
  engine_interrupt(take_controls(processor), place.w > 0 ? place : (Ramp){0});
}
