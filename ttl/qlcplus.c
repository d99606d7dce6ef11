#include "qlcplus.h"

#include <stdio.h>

#include "osc/profile.h"

enum { NAMED_BEATS = 12, NAMED_PARTS = 32 };  // later ones are sent, but are not in the list

// QLC+ knows an address by its CRC-16/X-25.
static unsigned channel_of(const char* address) {
  unsigned crc = 0xFFFF;
  for (; *address; address++) {
    crc ^= (unsigned char)*address;
    for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0x8408 : crc >> 1;
  }
  return crc ^ 0xFFFF;
}

static void write_channels(Cue cue) {
  static bool written[0x10000];
  OscMessage messages[MOST_MESSAGES];
  const int count = profile_messages(PROFILE_QLCPLUS, cue, messages);
  for (const OscMessage* message = messages; message < messages + count; message++) {
    const unsigned channel = channel_of(message->address);
    if (written[channel]) continue;
    written[channel] = true;
    printf(" <Channel Number=\"%u\">\n  <Name>%s</Name>\n  <Type>%s</Type>\n </Channel>\n", channel,
           message->address, message->button ? "Button" : "Slider");
  }
}

void write_qlcplus_profile(void) {
  puts(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE InputProfile>\n"
      "<InputProfile xmlns=\"http://www.qlcplus.org/InputProfile\">\n"
      " <Manufacturer>Forebeat</Manufacturer>\n <Model>OSC</Model>\n <Type>OSC</Type>");
  for (CueKind kind = 0; kind < CUE_KINDS; kind++) {
    const int first = kind == CUE_HIT ? 0 : 1;
    const int last = kind == CUE_HIT ? DRUMS - 1 : kind == CUE_BEAT ? NAMED_BEATS : NAMED_PARTS;
    for (int number = first; number <= last; number++) write_channels((Cue){kind, number, 0, NULL});
  }
  puts("</InputProfile>");
}
