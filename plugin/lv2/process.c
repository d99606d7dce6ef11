#include "lv2/process.h"

#include <lv2/atom/util.h>

#include "engine/input.h"
#include "lv2/messages.h"
#include "lv2/notify.h"
#include "session/block.h"

static uint32_t bits_of(const float* value) {
  uint32_t bits = 0;
  memcpy(&bits, value, sizeof bits);
  return bits;
}

// Returns whether any has changed. They are compared as bits, since NaN equals nothing.
static bool read_controls(Instance* self, Settings* controls) {
  bool changed = !self->session.engine->configured;
#pragma GCC unroll 128
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (bits_of(self->inputs[i]) == bits_of(&self->values[i])) continue;
    self->values[i] = *self->inputs[i];
    settings_set(controls, i, self->values[i]);
    changed = true;
  }
  if (!self->sound) controls->source = SOURCE_MIDI;  // whatever a preset of Stage's says
  return changed;
}

// Unrolled, it is a few stores: the compiler knows the table.
static void write_status(const Instance* self, const Status* status) {
#pragma GCC unroll 128
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (!control_is_input(i) && self->outputs[i]) *self->outputs[i] = status_get(status, i);
  }
}

static void advance(Instance* self, int64_t offset) {
  if (self->sound) {
    self->sound->advance(self, self->session.block_start + offset);
  } else {
    engine_advance(self->session.engine, self->session.block_start + offset);
  }
}

static void read_input(Instance* self, uint32_t frames) {
  if (!self->midi_in) return;
  const int64_t last = frames ? frames - 1 : 0;
  LV2_ATOM_SEQUENCE_FOREACH(self->midi_in, event) {
    const int64_t offset = event->time.frames < 0 ? 0 : event->time.frames;
    advance(self, offset < last ? offset : last);
    if (event->body.type == self->uris.midi_event) {
      input_receive(self->session.engine, (const uint8_t*)(event + 1), event->body.size);
    } else {
      messages_receive(self, &event->body);
    }
  }
}

// Returns whether the host has sent any, which must come first in the block.
static bool read_timing(const Instance* self, HostTiming* timing) {
  const LV2_Atom_Sequence* in = self->midi_in;
  if (!in || in->atom.size < sizeof in->body + sizeof(LV2_Atom_Event) + sizeof *timing) {
    return false;
  }
  const LV2_Atom_Event* first = lv2_atom_sequence_begin(&in->body);
  if (first->body.type != self->uris.timing || first->body.size != sizeof *timing) return false;
  memcpy(timing, first + 1, sizeof *timing);
  return true;
}

void process_run(LV2_Handle handle, uint32_t frames) {
  Instance* self = handle;
  output_port_begin(&self->midi_out, self->types.Sequence, frames);
  output_port_begin(&self->notify, self->types.Sequence, frames);
  Settings controls = self->session.engine->controls;
  HostTiming timing;
  block_begin(&self->session, frames, read_controls(self, &controls) ? &controls : NULL,
              read_timing(self, &timing) ? &timing : NULL);

  read_input(self, frames);
  advance(self, frames);

  const Status status = block_end(&self->session);
  write_status(self, &status);
  const bool shared = self->layout->message_port == PORT_MIDI_OUT;
  notify_write(self, shared ? &self->midi_out : &self->notify, &status);
  self->midi_out.room = 0;
}
