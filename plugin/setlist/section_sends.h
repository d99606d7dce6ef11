// What a section sends to the band's gear as it begins, as people type it. Not for the audio
// thread.
#pragma once

#include "base/error.h"
#include "form/form.h"
#include "midi/message.h"

enum { MOST_SENDS = 24, OSC_ADDRESS_SIZE = 48, SEND_TEXT_SIZE = 2 * NAME_SIZE };

typedef struct {
  SectionName section;  ///< in a list it is as typed; in a clip, as the form has it
  Message message;      ///< a program change, a controller or a note; or none, for OSC
  char osc[NAME_SIZE];  ///< an address, and after a space any argument
  int line;
} SectionSend;

typedef struct {
  int count;
  SectionSend at[MOST_SENDS];
} SectionSends;

/// Reads a line such as "Chorus -> program 5, channel 2".
bool section_send_read(char* text, SectionSend* send, Error* error);

/// The same for what follows the arrow; and the reverse.
bool section_send_read_message(const char* text, SectionSend* send, Error* error);
void section_send_describe(const SectionSend* send, char text[SEND_TEXT_SIZE]);
