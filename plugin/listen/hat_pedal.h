// Some kits send one note for the hi-hat, and tell open from closed only by its pedal's controller.
// Real-time safe.
#pragma once

#include "midi/message.h"

/// Starts zeroed.
typedef struct {
  uint8_t position;  ///< higher is more closed
  bool has_been_shut, has_open_note, has_closed_note;
} HatPedal;

/// Is given every message of the kit. Gives it back, but with General MIDI's note for the way that
/// such a hi-hat now stands.
Message hat_pedal_hear(HatPedal* pedal, Message message);
