#include "listen/hat_pedal.h"

#include "listen/kit.h"

enum { CC_FOOT = 4, CLOSED_NOTE = 42, OPEN_NOTE = 46 };
enum { SHUT = 96, WIDE_OPEN = 32 };  // Roland's kits, which have both notes, stop at 90

Message hat_pedal_hear(HatPedal* pedal, Message message) {
  if (message_type(message) == MIDI_CONTROLLER && message.data1 == CC_FOOT) {
    pedal->position = message.data2;
    pedal->has_been_shut |= message.data2 >= SHUT;
  }
  if (!is_note_on(message) || kit_drum(message.data1) != DRUM_HAT) return message;
  *(kit_is_open_hat(message.data1) ? &pedal->has_open_note : &pedal->has_closed_note) = true;
  if (!pedal->has_closed_note && pedal->position >= SHUT) message.data1 = CLOSED_NOTE;
  if (!pedal->has_open_note && pedal->has_been_shut && pedal->position < WIDE_OPEN) {
    message.data1 = OPEN_NOTE;
  }
  return message;
}
