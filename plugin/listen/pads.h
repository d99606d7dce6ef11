// Pads and footswitches that the user has given a role: a command, or a drum of the kit.
// Real-time safe.
#pragma once

#include "listen/kit.h"
#include "midi/message.h"

/// These numbers are the values of the `learn` port.
typedef enum {
  ROLE_NONE,
  ROLE_TAP,
  ROLE_BEAT_ONE,
  ROLE_HALF,
  ROLE_DOUBLE,
  ROLE_HOLD,
  ROLE_STOP,
  ROLE_GATE,
  ROLE_FIRST_DRUM,
  ROLE_FORGET = ROLE_FIRST_DRUM + DRUM_OTHER,  ///< only for learning: takes a pad's role away
  ROLE_ARM,
  ROLE_REPEAT,
  ROLE_NEXT_SECTION,
  ROLE_LAST_SECTION,
  ROLE_PREVIOUS_SONG,
  ROLE_NEXT_SONG,
  ROLE_GO,
  ROLES
} Role;

static inline bool role_is_drum(Role role) { return role >= ROLE_FIRST_DRUM && role < ROLE_FORGET; }

static inline bool role_is_command(Role role) {
  return role != ROLE_NONE && role != ROLE_FORGET && !role_is_drum(role);
}

static inline bool role_changes_song(Role role) {
  return role == ROLE_PREVIOUS_SONG || role == ROLE_NEXT_SONG;
}

typedef enum { PAD_NOTE, PAD_CONTROLLER, PAD_PROGRAM, PAD_KINDS } PadKind;

/// How a footswitch works its controller.
typedef enum {
  SWITCH_MOMENTARY,  ///< high while it is down; or it only ever sends high; or it is a rocker pedal
  SWITCH_LATCHING,   ///< each press sends the other level
  SWITCH_INVERTED,   ///< low while it is down
  SWITCH_KINDS
} SwitchKind;

typedef struct {
  uint8_t roles[PAD_KINDS][MIDI_NOTES];
  uint8_t switch_kinds[MIDI_NOTES];  ///< by controller
} PadMap;

/// Room for the text of a map in which everything has a role.
enum { PADS_TEXT_SIZE = sizeof "previous_song=cc127:latching" * PAD_KINDS * MIDI_NOTES };

Role pads_role(const PadMap* map, Message message);
Drum pads_drum(const PadMap* map, int note);

/// Whether a pad or a switch could be taught by it.
bool pads_is_press(Message message);

/// Gives the message's pad a role. Returns false if the message is no press that can have it.
bool pads_learn(PadMap* map, Role role, Message message);

/// Text such as "tap=note48 stop=cc64:latching kick=note21". Returns false, and leaves `map` alone,
/// if any part of it is wrong.
bool pads_parse(PadMap* map, const char* text);
void pads_format(const PadMap* map, char text[PADS_TEXT_SIZE]);

const char* role_name(Role role);
