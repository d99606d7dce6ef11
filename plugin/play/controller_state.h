// How the backing has left a synthesiser's controllers, programs, bend and pressure, so that it
// sends only what changes and can put back what it moved. Real-time safe.
#pragma once

#include "clip/event_key.h"
#include "play/midi_out.h"

/// Starts zeroed.
typedef struct {
  int16_t moved[MIDI_CHANNELS][EVENT_KEY_NOTES];  ///< one more than the last value sent, or 0
} ControllerState;

/// Sends any message but a note's, and keeps track. Returns whether it went.
bool controller_state_send(ControllerState* controllers, MidiOut* out, const uint8_t* bytes,
                           size_t size);

/// Sends a setting's message, unless it would change nothing.
void controller_state_set(ControllerState* controllers, MidiOut* out, Message message);

/// The message that gives a setting its General MIDI default.
Message controller_default(int channel, int key);

/// Gives a setting that has been moved that default. A program or bank has none.
void controller_state_put_back(ControllerState* controllers, MidiOut* out, int channel, int key);

/// Releases the players' notes, with which MidiOut puts back the settings that are "held".
void controller_state_release(ControllerState* controllers, MidiOut* out);

static inline bool event_key_is_held(int key) {
  return key == CC_SUSTAIN || key == CC_SOSTENUTO || key == EVENT_KEY_BEND;
}

/// Whether a setting is for playing with, and not for choosing and mixing sounds.
static inline bool event_key_is_expressive(int key) {
  return key == CC_MODULATION || key == CC_EXPRESSION || key >= EVENT_KEY_BEND ||
         (key >= CC_SUSTAIN && key <= CC_SOFT_PEDAL);
}
