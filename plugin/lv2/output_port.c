#include "lv2/output_port.h"

#include "base/numbers.h"

enum { NOTE_OFF_BYTES = sizeof(LV2_Atom_Event) + 8 };

void output_port_begin(OutputPort* port, LV2_URID sequence_type, uint32_t frames) {
  const uint32_t head = sizeof port->sequence->body;
  port->room = 0;
  if (!port->sequence || port->sequence->atom.size < head) return;
  if (frames) port->room = port->sequence->atom.size - head;
  *port->sequence = (LV2_Atom_Sequence){.atom = {head, sequence_type}};
}

static uint32_t used_bytes(const OutputPort* port) {
  return port->sequence->atom.size - (uint32_t)sizeof port->sequence->body;
}

bool output_port_add_midi(OutputPort* port, LV2_Atom_Event event, const uint8_t* bytes, int spare) {
  if (event.body.size > port->room) return false;
  // Notes that a kit never releases must not silence us, so at most half is kept for note-offs.
  const size_t kept =
      (size_t)min_int(spare, (int)(port->room / NOTE_OFF_BYTES / 2)) * NOTE_OFF_BYTES;
  const uint32_t needed = (uint32_t)sizeof event + lv2_atom_pad_size(event.body.size);
  if (used_bytes(port) + needed + kept > port->room) return false;

  LV2_Atom_Event* end = lv2_atom_sequence_end(&port->sequence->body, port->sequence->atom.size);
  *end = event;
  memcpy(end + 1, bytes, event.body.size);
  port->sequence->atom.size += needed;
  return true;
}

void output_port_open_forge(const OutputPort* port, LV2_Atom_Forge* forge) {
  const uint32_t used = used_bytes(port);
  lv2_atom_forge_set_buffer(forge, (uint8_t*)(port->sequence + 1) + used, port->room - used);
}

void output_port_close_forge(OutputPort* port, const LV2_Atom_Forge* forge) {
  port->sequence->atom.size += forge->offset;
}
