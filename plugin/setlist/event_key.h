// Each key and each setting of a MIDI channel is a lane: its last message says how it stands.
#pragma once

#include "midi/message.h"

/// A channel's lanes, in the order in which they are to be set.
enum {
  LANE_CONTROLLERS,
  LANE_PROGRAM = LANE_CONTROLLERS + CC_FIRST_MODE,
  LANE_BEND,
  LANE_PRESSURE,
  LANE_KEYS,
  CHANNEL_LANES = LANE_KEYS + MIDI_NOTES,
  PART_LANES = MIDI_CHANNELS * CHANNEL_LANES,
  NO_LANE = -1
};

/// These controllers mean something only in order, or only once.
static inline bool controller_is_fleeting(int controller) {
  return controller == CC_DATA || controller == CC_DATA_FINE || controller == CC_PORTAMENTO_FROM ||
         controller == CC_FINE_VELOCITY || (controller >= CC_DATA_UP && controller <= CC_RPN) ||
         controller >= CC_FIRST_MODE;
}

/// A message's lane within its channel, or NO_LANE.
static inline int lane_of(Message message) {
  switch (message_type(message)) {
    case MIDI_NOTE_ON:
    case MIDI_NOTE_OFF:
      return LANE_KEYS + message.data1;
    case MIDI_CONTROLLER:
      return controller_is_fleeting(message.data1) ? NO_LANE : LANE_CONTROLLERS + message.data1;
    case MIDI_PROGRAM:
      return LANE_PROGRAM;
    case MIDI_BEND:
      return LANE_BEND;
    case MIDI_PRESSURE:
      return LANE_PRESSURE;
    default:
      return NO_LANE;
  }
}
