// Which drum a note is. Real-time safe.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
  DRUM_KICK,
  DRUM_SNARE,
  DRUM_HAT,
  DRUM_PEDAL,
  DRUM_TOM,
  DRUM_RIDE,
  DRUM_CRASH,
  DRUM_OTHER,
  DRUMS
} Drum;

enum { KIT_SIDE_STICK = 37 };

/// By General MIDI and the factory notes of Roland, Yamaha and Alesis. Any other is DRUM_OTHER.
Drum kit_drum(int note);

bool kit_is_open_hat(int note);

/// A cymbal pad sends a note for each of its zones: bow, edge and bell. This goes round them, and
/// gives any other note back.
uint8_t kit_next_zone(uint8_t note);

/// A lower-case word, as used in OSC messages and pad assignments.
const char* drum_name(Drum drum);
