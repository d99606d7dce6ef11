// The chord that a keyboard player is holding. Real-time safe.
#pragma once

#include "midi/message.h"

enum { MOST_CHORD_NOTES = 12 };

typedef struct {
  int count;
  uint8_t notes[MOST_CHORD_NOTES];  ///< lowest first
} Chord;

typedef struct {
  bool down[MIDI_NOTES];
  bool sustained;
  Chord last;         ///< the keys that were down at the last press
  double released_s;  ///< when the last key and the pedal came up; infinity while any is down
} Keyboard;

void keyboard_hear(Keyboard* keyboard, Message message, double now_s);

/// The keys that are down. With none, the last chord lingers a little, to bridge a change.
Chord keyboard_chord(const Keyboard* keyboard, double now_s);
