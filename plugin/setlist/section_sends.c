#include "setlist/section_sends.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "setlist/values.h"

enum { LARGEST_DATA = 127, USUAL_VELOCITY = 100 };

static bool take_any(const char** text, const char* const* words) {
  while (*words && !take_word(text, *words)) words++;
  return *words != NULL;
}

static int take_type(const char** text) {
  if (take_any(text, (const char*[]){"program change", "program", "patch", "pc", NULL})) {
    return MIDI_PROGRAM;
  }
  if (take_any(text, (const char*[]){"controller", "control change", "cc", NULL})) {
    return MIDI_CONTROLLER;
  }
  return take_word(text, "note") ? MIDI_NOTE_ON : 0;
}

static bool take_data(const char** text, int* number) {
  const bool is_taken = take_whole(text, number) && *number <= LARGEST_DATA;
  take_word(text, ",");
  return is_taken;
}

static bool read_midi(const char* text, Message* message) {
  const int type = take_type(&text);
  int number = 0;
  int value = type == MIDI_NOTE_ON ? USUAL_VELOCITY : 0;
  int channel = 1;
  if (!type || !take_data(&text, &number)) return false;
  const bool has_value =
      take_any(&text, (const char*[]){"=", "to", "value", "velocity", NULL}) || is_digit(*text);
  if (has_value ? type == MIDI_PROGRAM || !take_data(&text, &value) : type == MIDI_CONTROLLER) {
    return false;
  }
  take_word(&text, "on");
  if (take_any(&text, (const char*[]){"channel", "ch", NULL}) && !take_whole(&text, &channel)) {
    return false;
  }
  *message = message_make(type, (channel - 1) & 0x0F, number, value);
  return !*text && channel >= 1 && channel <= MIDI_CHANNELS && !is_note_off(*message);
}

bool section_send_read_message(const char* text, SectionSend* send, Error* error) {
  const char* address = text;
  if (!take_word(&address, "osc") && *address != '/') {
    return read_midi(text, &send->message) ||
           fail(error,
                "a send is like \"program 5\", \"controller 20 = 127\", \"note 60, channel 2\" or "
                "\"osc /scene 3\", with numbers up to 127, not \"%.60s\"",
                text);
  }
  text_copy(send->osc, sizeof send->osc, address);
  return (*address == '/' && strcspn(address, " ") < OSC_ADDRESS_SIZE &&
          strlen(address) < sizeof send->osc) ||
         fail(error,
              "an OSC address begins with / and has under %d characters, or under %d with its "
              "argument",
              OSC_ADDRESS_SIZE, NAME_SIZE);
}

bool section_send_read(char* text, SectionSend* send, Error* error) {
  const char* message = value_cut_at_arrow(text);
  if (!message || !*text) {
    return fail(error, "a send is a section and a message, like \"send = Chorus -> program 5\"");
  }
  text_copy(send->section.name, NAME_SIZE, value_unquote(text));
  return section_send_read_message(message, send, error);
}

void section_send_describe(const SectionSend* send, char text[SEND_TEXT_SIZE]) {
  const Message message = send->message;
  const int channel = message_channel(message) + 1;
  if (!message.status) {
    (void)snprintf(text, SEND_TEXT_SIZE, "osc %s", send->osc);
  } else if (message_type(message) == MIDI_PROGRAM) {
    (void)snprintf(text, SEND_TEXT_SIZE, "program %d, channel %d", message.data1, channel);
  } else {
    (void)snprintf(
        text, SEND_TEXT_SIZE,
        is_note(message) ? "note %d, velocity %d, channel %d" : "controller %d = %d, channel %d",
        message.data1, message.data2, channel);
  }
}
