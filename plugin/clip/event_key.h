// Each note and each setting of a MIDI channel has an event key. The last message with that key
// says how it stands.
#pragma once

#include "midi/message.h"

/// A channel's keys, in the order in which they are to be set.
enum {
  EVENT_KEY_CONTROLLERS,
  EVENT_KEY_PROGRAM = EVENT_KEY_CONTROLLERS + CC_FIRST_MODE,
  EVENT_KEY_BEND,
  EVENT_KEY_PRESSURE,
  EVENT_KEY_NOTES,
  CHANNEL_EVENT_KEYS = EVENT_KEY_NOTES + MIDI_NOTES,
  ALL_EVENT_KEYS = MIDI_CHANNELS * CHANNEL_EVENT_KEYS,
  NO_EVENT_KEY = -1
};

/// These controllers mean something only in order, or only once.
static inline bool controller_is_stateless(int controller) {
  return controller == CC_DATA || controller == CC_DATA_FINE || controller == CC_PORTAMENTO_FROM ||
         controller == CC_FINE_VELOCITY || (controller >= CC_DATA_UP && controller <= CC_RPN) ||
         controller >= CC_FIRST_MODE;
}

/// A message's key within its channel, or NO_EVENT_KEY.
static inline int event_key_of(Message message) {
  switch (message_type(message)) {
    case MIDI_NOTE_ON:
    case MIDI_NOTE_OFF:
      return EVENT_KEY_NOTES + message.data1;
    case MIDI_CONTROLLER:
      return controller_is_stateless(message.data1) ? NO_EVENT_KEY
                                                    : EVENT_KEY_CONTROLLERS + message.data1;
    case MIDI_PROGRAM:
      return EVENT_KEY_PROGRAM;
    case MIDI_BEND:
      return EVENT_KEY_BEND;
    case MIDI_PRESSURE:
      return EVENT_KEY_PRESSURE;
    default:
      return NO_EVENT_KEY;
  }
}
