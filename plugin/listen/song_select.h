// The song that a program change asks for, with the bank selects before it. Real-time safe.
#pragma once

#include "midi/message.h"

/// Starts zeroed.
typedef struct {
  uint8_t coarse[MIDI_CHANNELS], fine[MIDI_CHANNELS];
} SongSelect;

/// Takes any message, and notes a bank select.
static inline void song_select_hear(SongSelect* select, Message message) {
  if (message_type(message) != MIDI_CONTROLLER) return;
  if (message.data1 == CC_BANK) select->coarse[message_channel(message)] = message.data2;
  if (message.data1 == CC_BANK_FINE) select->fine[message_channel(message)] = message.data2;
}

/// From 0, in a list of `count` songs. Some senders count banks with one controller and some with
/// the other. A bank past the end of the list is taken to be about sounds, and is ignored.
static inline int song_select_song(const SongSelect* select, Message program, int count) {
  const int coarse = select->coarse[message_channel(program)];
  const int fine = select->fine[message_channel(program)];
  const int first = (fine ? coarse * MIDI_NOTES + fine : coarse) * MIDI_NOTES;
  return (first < count ? first : 0) + program.data1;
}
