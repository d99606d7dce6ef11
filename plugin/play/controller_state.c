#include "play/controller_state.h"

#include <string.h>

#include "setlist/midi_part.h"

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

static Message default_message(int channel, int lane) {
  if (lane == LANE_BEND) return message_make(MIDI_BEND, channel, 0, MIDDLE);
  if (lane == LANE_PRESSURE) return message_make(MIDI_PRESSURE, channel, 0, 0);
  return message_make(MIDI_CONTROLLER, channel, lane, default_of(lane));
}

static void take_as_default(Panel* panel, int channel, bool (*is_among)(int lane)) {
  for (int lane = 0; lane < LANE_KEYS; lane++) {
    int16_t* moved = &panel->moved[channel][lane];
    if (*moved && is_among(lane)) *moved = mark_of(default_message(channel, lane));
  }
}

static bool is_setting(int lane) { return lane != NO_LANE && lane < LANE_KEYS; }
static bool is_bank(int lane) { return lane == CC_BANK || lane == CC_BANK_FINE; }

bool panel_send(Panel* panel, Ledger* ledger, const uint8_t* bytes, size_t size) {
  if (!ledger_send(ledger, OWNER_PLAYER, bytes, size)) return false;
  const Message message = message_parse(bytes, size);
  const int channel = message_channel(message);
  const int lane = lane_of(message);
  if (is_reset(bytes, size)) memset(panel, 0, sizeof *panel);
  if (message_type(message) == MIDI_CONTROLLER && message.data1 == CC_RESET_CONTROLLERS) {
    take_as_default(panel, channel, lane_is_expressive);
  }
  if (is_setting(lane)) panel->moved[channel][lane] = mark_of(message);
  if (is_bank(lane)) panel->moved[channel][LANE_PROGRAM] = 0;  // it waits for a program
  return true;
}

void panel_set(Panel* panel, Ledger* ledger, Message message) {
  const int lane = lane_of(message);
  if (!is_setting(lane) || panel->moved[message_channel(message)][lane] == mark_of(message)) return;
  const uint8_t bytes[] = {message.status, message.data1, message.data2};
  panel_send(panel, ledger, bytes, message_size(message.status));
}

void panel_put_back(Panel* panel, Ledger* ledger, int channel, int lane) {
  if (!panel->moved[channel][lane] || lane == LANE_PROGRAM || is_bank(lane)) return;
  panel_set(panel, ledger, default_message(channel, lane));
}

void panel_release(Panel* panel, Ledger* ledger) {
  ledger_release(ledger, OWNER_PLAYER);
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    take_as_default(panel, channel, lane_is_held);
  }
}
