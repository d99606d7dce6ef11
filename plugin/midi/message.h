// Short MIDI messages.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MIDI_CHANNELS = 16, MIDI_NOTES = 128, MIDI_DRUM_CHANNEL = 9 };

enum {
  MIDI_NOTE_OFF = 0x80,
  MIDI_NOTE_ON = 0x90,
  MIDI_KEY_PRESSURE = 0xA0,
  MIDI_CONTROLLER = 0xB0,
  MIDI_PROGRAM = 0xC0,
  MIDI_PRESSURE = 0xD0,
  MIDI_BEND = 0xE0,
  MIDI_SYSEX = 0xF0,
  MIDI_QUARTER_FRAME = 0xF1,
  MIDI_SONG_POSITION = 0xF2,
  MIDI_SYSEX_END = 0xF7,
  MIDI_CLOCK = 0xF8,
  MIDI_START = 0xFA,
  MIDI_CONTINUE = 0xFB,
  MIDI_STOP = 0xFC,
};

enum {
  CC_BANK = 0,
  CC_MODULATION = 1,
  CC_DATA = 6,
  CC_VOLUME = 7,
  CC_BALANCE = 8,
  CC_PAN = 10,
  CC_EXPRESSION = 11,
  CC_BANK_FINE = 32,
  CC_DATA_FINE = 38,
  CC_SUSTAIN = 64,
  CC_SOSTENUTO = 66,
  CC_SOFT_PEDAL = 67,
  CC_FIRST_SOUND = 70,
  CC_LAST_SOUND = 79,
  CC_PORTAMENTO_FROM = 84,
  CC_FINE_VELOCITY = 88,
  CC_REVERB = 91,
  CC_DATA_UP = 96,
  CC_NRPN_FINE = 98,
  CC_NRPN = 99,
  CC_RPN_FINE = 100,
  CC_RPN = 101,
  CC_FIRST_MODE = 120,
  CC_RESET_CONTROLLERS = 121,
  CC_ALL_NOTES_OFF = 123,
};

/// A channel message. One with a status of 0 stands for "none".
typedef struct {
  uint8_t status, data1, data2;
} Message;

static inline int message_type(Message message) { return message.status & 0xF0; }
static inline int message_channel(Message message) { return message.status & 0x0F; }

static inline Message message_make(int type, int channel, int data1, int data2) {
  return (Message){(uint8_t)(type | channel), (uint8_t)data1, (uint8_t)data2};
}

/// The length of a channel message with this status byte.
static inline size_t message_size(uint8_t status) {
  return (status & 0xF0) == MIDI_PROGRAM || (status & 0xF0) == MIDI_PRESSURE ? 2 : 3;
}

/// The channel message in `bytes`, or none if they hold anything else.
static inline Message message_parse(const uint8_t* bytes, size_t size) {
  const Message none = {0};
  if (size < 2 || bytes[0] < MIDI_NOTE_OFF || bytes[0] >= MIDI_SYSEX) return none;
  if (size != message_size(bytes[0])) return none;
  const Message message = {bytes[0], bytes[1], size > 2 ? bytes[2] : 0};
  return (message.data1 | message.data2) & 0x80 ? none : message;
}

static inline bool is_note_on(Message message) {
  return message_type(message) == MIDI_NOTE_ON && message.data2 > 0;
}

static inline bool is_note_off(Message message) {
  return message_type(message) == MIDI_NOTE_OFF ||
         (message_type(message) == MIDI_NOTE_ON && message.data2 == 0);
}

static inline bool is_note(Message message) { return is_note_on(message) || is_note_off(message); }
