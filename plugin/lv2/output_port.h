// An atom output port, and the room that it has in the present block. Real-time safe.
#pragma once

#include <lv2/atom/forge.h>

typedef struct {
  LV2_Atom_Sequence* sequence;  ///< may be NULL
  uint32_t room;                ///< bytes for events
} OutputPort;

/// Empties it. A block of no frames has no room.
void output_port_begin(OutputPort* port, LV2_URID sequence_type, uint32_t frames);

/// Adds a MIDI event, if room for `spare` note-offs would remain. Returns whether it did.
bool output_port_add_midi(OutputPort* port, LV2_Atom_Event event, const uint8_t* bytes, int spare);

/// Points a forge at the room that is left, and then takes in what it has written.
void output_port_open_forge(const OutputPort* port, LV2_Atom_Forge* forge);
void output_port_close_forge(OutputPort* port, const LV2_Atom_Forge* forge);
