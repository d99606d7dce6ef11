#include "midi/transpose.h"

#include <string.h>

enum { GM2_DRUM_BANK = 120, XG_DRUM_BANK = 127 };

// Roland's "use for rhythm part". Its parts are numbered 10, 1 to 9, and 11 to 16.
static unsigned gs_drum_channels(const uint8_t* bytes, size_t size) {
  if (size != 11 || memcmp(bytes, "\xF0\x41", 2) != 0 ||
      memcmp(bytes + 3, "\x42\x12\x40", 3) != 0) {
    return 0;
  }
  if (bytes[6] >> 4 != 1 || bytes[7] != 0x15 || !bytes[8]) return 0;
  const int part = bytes[6] & 0x0F;
  return 1U << (part == 0 ? MIDI_DRUM_CHANNEL : part <= MIDI_DRUM_CHANNEL ? part - 1 : part);
}

static unsigned drum_channels(const Sequence* file) {
  unsigned channels = 1U << MIDI_DRUM_CHANNEL;
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    const Message message = event_message(file, event);
    const bool is_bank = message_type(message) == MIDI_CONTROLLER && message.data1 == CC_BANK;
    if (is_bank && (message.data2 == GM2_DRUM_BANK || message.data2 == XG_DRUM_BANK)) {
      channels |= 1U << message_channel(message);
    }
    channels |= gs_drum_channels(event_bytes(file, event), event->size);
  }
  return channels;
}

void transpose_notes(Sequence* file, int semitones) {
  const unsigned drums = drum_channels(file);
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    const Message message = event_message(file, event);
    const bool has_key = is_note(message) || message_type(message) == MIDI_KEY_PRESSURE;
    if (!has_key || drums & 1U << message_channel(message)) continue;
    int key = message.data1 + semitones;
    if (key < 0) key += SEMITONES_AN_OCTAVE;
    if (key >= MIDI_NOTES) key -= SEMITONES_AN_OCTAVE;
    file->store[event->offset + 1] = (uint8_t)key;
  }
}
