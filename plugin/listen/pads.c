#include "listen/pads.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/digits.h"

static PadKind kind_of(Message message) {
  switch (message_type(message)) {
    case MIDI_NOTE_ON:
    case MIDI_NOTE_OFF:
      return PAD_NOTE;
    case MIDI_CONTROLLER:
      return PAD_CONTROLLER;
    case MIDI_PROGRAM:
      return PAD_PROGRAM;
    default:
      return PAD_KINDS;
  }
}

Role pads_role(const PadMap* map, Message message) {
  const PadKind kind = kind_of(message);
  return kind == PAD_KINDS ? ROLE_NONE : (Role)map->roles[kind][message.data1];
}

Drum pads_drum(const PadMap* map, int note) {
  const Role role = (Role)map->roles[PAD_NOTE][note];
  return role_is_drum(role) ? (Drum)(role - ROLE_FIRST_DRUM) : kit_drum(note);
}

// Kits send these unasked: bank select, the hi-hat pedal, strike position, fine velocity.
static bool is_chatter(int controller) {
  return controller == 0 || controller == 32 || controller == 4 ||
         (controller >= 16 && controller <= 19) || controller == 88;
}

bool pads_is_press(Message message) {
  const PadKind kind = kind_of(message);
  return kind == PAD_CONTROLLER ? message.data2 >= 64 && !is_chatter(message.data1)
                                : kind == PAD_PROGRAM || is_note_on(message);
}

bool pads_learn(PadMap* map, Role role, Message message) {
  const PadKind kind = kind_of(message);
  if (!pads_is_press(message) || (role_is_drum(role) && kind != PAD_NOTE)) return false;
  if (role_is_command(role)) {  // a command moves to the new pad
    for (PadKind k = 0; k < PAD_KINDS; k++) {
      for (int n = 0; n < MIDI_NOTES; n++) {
        if (map->roles[k][n] == role) map->roles[k][n] = ROLE_NONE;
      }
    }
  }
  map->roles[kind][message.data1] = (uint8_t)(role == ROLE_FORGET ? ROLE_NONE : role);
  return true;
}

const char* role_name(Role role) {
  static const char* const COMMANDS[ROLES] = {"none",          "tap",          "beat_one",
                                              "half",          "double",       "hold",
                                              "stop",          "gate",         [ROLE_ARM] = "arm",
                                              "repeat",        "next_section", "last_section",
                                              "previous_song", "next_song",    "go"};
  return role_is_drum(role) ? drum_name((Drum)(role - ROLE_FIRST_DRUM)) : COMMANDS[role];
}

static const char* pad_kind_name(PadKind kind) {
  static const char* const NAMES[PAD_KINDS] = {"note", "cc", "program"};
  return NAMES[kind];
}

static const char* const SWITCH_SUFFIXES[SWITCH_KINDS] = {"", ":latching", ":inverted"};

static bool skip_word(const char** text, const char* word) {
  if (strncmp(*text, word, strlen(word)) != 0) return false;
  *text += strlen(word);
  return true;
}

static bool parse_assignment(PadMap* map, const char** text) {
  Role role = ROLE_TAP;
  while (role < ROLES && (role == ROLE_FORGET || !skip_word(text, role_name(role)))) role++;
  if (role == ROLES || !skip_word(text, "=")) return false;
  PadKind kind = PAD_NOTE;
  while (kind < PAD_KINDS && !skip_word(text, pad_kind_name(kind))) kind++;
  if (kind == PAD_KINDS || (role_is_drum(role) && kind != PAD_NOTE)) return false;
  if (!isdigit((unsigned char)**text)) return false;
  char* end = NULL;
  const long number = strtol(*text, &end, 10);
  if (number >= MIDI_NOTES) return false;
  *text = end;
  map->roles[kind][number] = (uint8_t)role;
  if (kind != PAD_CONTROLLER) return true;
  int switch_kind = SWITCH_KINDS - 1;
  while (switch_kind && !skip_word(text, SWITCH_SUFFIXES[switch_kind])) switch_kind--;
  map->switch_kinds[number] = (uint8_t)switch_kind;
  return true;
}

bool pads_parse(PadMap* map, const char* text) {
  static const char* const SEPARATORS = " ,\t\r\n";
  PadMap parsed = {0};
  for (text += strspn(text, SEPARATORS); *text; text += strspn(text, SEPARATORS)) {
    if (!parse_assignment(&parsed, &text)) return false;
  }
  *map = parsed;
  return true;
}

void pads_format(const PadMap* map, char text[PADS_TEXT_SIZE]) {
  char* end = text;
  text[0] = '\0';
  for (PadKind kind = 0; kind < PAD_KINDS; kind++) {
    for (int number = 0; number < MIDI_NOTES; number++) {
      const Role role = (Role)map->roles[kind][number];
      if (role == ROLE_NONE) continue;
      if (end > text) *end++ = ' ';
      end = stpcpy(stpcpy(stpcpy(end, role_name(role)), "="), pad_kind_name(kind));
      end = put_digits(end, (uint8_t)number);
      if (kind == PAD_CONTROLLER) end = stpcpy(end, SWITCH_SUFFIXES[map->switch_kinds[number]]);
    }
  }
}
