#include "lv2/process.h"

#include <lv2/atom/util.h>
#include <string.h>

#include "lv2/messages.h"
#include "lv2/notify.h"

_Static_assert(sizeof(BlockEvent) == sizeof(LV2_Atom_Event), "a port serves as an EventBuffer");

static uint32_t bits_of(const float* value) {
  uint32_t bits = 0;
  memcpy(&bits, value, sizeof bits);
  return bits;
}

// They are compared as bits, since NaN equals nothing.
static void read_controls(Instance* self) {
#pragma GCC unroll 128
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (bits_of(self->inputs[i]) == bits_of(&self->processor.values[i])) continue;
    processor_set_control(&self->processor, i, *self->inputs[i]);
  }
}

// Unrolled, it is a few stores: the compiler knows the table.
static void write_status(const Instance* self, const Status* status) {
#pragma GCC unroll 128
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (!control_is_input(i) && self->outputs[i]) *self->outputs[i] = status_get(status, i);
  }
}

// Empties an output port, and gives its room.
static EventBuffer open_port(const Instance* self, LV2_Atom_Sequence* port) {
  const uint32_t head = sizeof port->body;
  if (!port || port->atom.size < head) return (EventBuffer){0};
  const uint32_t room = port->atom.size - head;
  *port = (LV2_Atom_Sequence){.atom = {head, self->types.Sequence}};
  return (EventBuffer){(BlockEvent*)(port + 1), room, 0, self->uris.midi_event};
}

static void read_input(Instance* self) {
  Processor* processor = &self->processor;
  LV2_ATOM_SEQUENCE_FOREACH(self->midi_in, event) {
    if (event->body.type == self->uris.midi_event) {
      processor_hear(processor, event->time.frames, (const uint8_t*)(event + 1), event->body.size);
    } else {
      processor_advance(processor, event->time.frames);
      messages_receive(&processor->session, &self->uris, &self->types, &event->body);
    }
  }
}

// They come last in the block, so they never take room from MIDI.
static void write_messages(Instance* self, EventBuffer* buffer, const Status* status) {
  Session* session = &self->processor.session;
  const bool is_due = readout_is_due(&session->readouts, session->engine);
  if (!buffer->room || !(is_due || session->unsent_texts || session->modified)) return;
  LV2_Atom_Forge forge = self->types;
  lv2_atom_forge_set_buffer(&forge, (uint8_t*)event_buffer_end(buffer),
                            buffer->room - buffer->used);
  notify_changes(session, &self->uris, &forge);
  if (is_due && notify_has_room(&forge, sizeof(Readout))) {
    Readout readout;
    readout_take(&session->readouts, session->engine, status, &readout);
    notify_readout(session, &self->uris, &forge, &readout);
  }
  buffer->used += forge.offset;
}

void process_run(LV2_Handle handle, uint32_t frames) {
  Instance* self = handle;
  Processor* processor = &self->processor;
  EventBuffer midi_out = open_port(self, self->midi_out);
  EventBuffer notify = open_port(self, self->notify);
  read_controls(self);
  processor_begin(processor, frames, midi_out);
  if (self->midi_in) read_input(self);
  const Status status = processor_end(processor);
  write_status(self, &status);
  midi_out.used = processor->block.midi_out.used;
  const bool shared = self->layout->message_port == PORT_MIDI_OUT;
  if (frames) write_messages(self, shared ? &midi_out : &notify, &status);
  if (midi_out.used) self->midi_out->atom.size += midi_out.used;
  if (notify.used) self->notify->atom.size += notify.used;
}
