#include "play/controller_state.h"

#include <string.h>

#include "clip/midi_part.h"

enum { MIDDLE = 64 };

static int16_t mark_of(Message message) {
  const int type = message_type(message);
  if (type == MIDI_BEND) return (int16_t)(1 + (message.data2 << 7 | message.data1));
  return (int16_t)(1 + (type == MIDI_CONTROLLER ? message.data2 : message.data1));
}

static int default_of(int controller) {
  switch (controller) {
    case CC_VOLUME:
      return 100;
    case CC_EXPRESSION:
      return 127;
    case CC_REVERB:
      return 40;
    case CC_BALANCE:
    case CC_PAN:
      return MIDDLE;
    default:
      return controller >= CC_FIRST_SOUND && controller <= CC_LAST_SOUND ? MIDDLE : 0;
  }
}

Message controller_default(int channel, int key) {
  if (key == EVENT_KEY_BEND) return message_make(MIDI_BEND, channel, 0, MIDDLE);
  if (key == EVENT_KEY_PRESSURE) return message_make(MIDI_PRESSURE, channel, 0, 0);
  return message_make(MIDI_CONTROLLER, channel, key, default_of(key));
}

static void take_as_default(ControllerState* controllers, int channel, bool (*is_among)(int key)) {
  for (int key = 0; key < EVENT_KEY_NOTES; key++) {
    int16_t* moved = &controllers->moved[channel][key];
    if (*moved && is_among(key)) *moved = mark_of(controller_default(channel, key));
  }
}

static bool is_setting(int key) { return key != NO_EVENT_KEY && key < EVENT_KEY_NOTES; }
static bool is_bank(int key) { return key == CC_BANK || key == CC_BANK_FINE; }

bool controller_state_send(ControllerState* controllers, MidiOut* out, const uint8_t* bytes,
                           size_t size) {
  if (!midi_out_send(out, OWNER_PLAYER, bytes, size)) return false;
  const Message message = message_parse(bytes, size);
  const int channel = message_channel(message);
  const int key = event_key_of(message);
  if (is_reset(bytes, size)) memset(controllers, 0, sizeof *controllers);
  if (message_type(message) == MIDI_CONTROLLER && message.data1 == CC_RESET_CONTROLLERS) {
    take_as_default(controllers, channel, event_key_is_expressive);
  }
  if (is_setting(key)) controllers->moved[channel][key] = mark_of(message);
  if (is_bank(key)) controllers->moved[channel][EVENT_KEY_PROGRAM] = 0;  // it waits for a program
  return true;
}

void controller_state_set(ControllerState* controllers, MidiOut* out, Message message) {
  const int key = event_key_of(message);
  if (!is_setting(key) || controllers->moved[message_channel(message)][key] == mark_of(message)) {
    return;
  }
  const uint8_t bytes[] = {message.status, message.data1, message.data2};
  controller_state_send(controllers, out, bytes, message_size(message.status));
}

void controller_state_put_back(ControllerState* controllers, MidiOut* out, int channel, int key) {
  if (!controllers->moved[channel][key] || key == EVENT_KEY_PROGRAM || is_bank(key)) return;
  controller_state_set(controllers, out, controller_default(channel, key));
}

void controller_state_release(ControllerState* controllers, MidiOut* out) {
  midi_out_release(out, OWNER_PLAYER);
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    take_as_default(controllers, channel, event_key_is_held);
  }
}
