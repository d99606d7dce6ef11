#include "listen/kit.h"

#include <stdint.h>

#include "midi/message.h"

// A note's drum, plus one so that 0 is an unknown note; and whether it is the hi-hat struck open.
enum { KICK = DRUM_KICK + 1, SNARE, HAT, PEDAL, TOM, RIDE, CRASH, OPEN = 0x80 };

// clang-format off
static const uint8_t NOTES[MIDI_NOTES] = {
  // General MIDI
  [35] = KICK, [36] = KICK,
  [37] = SNARE, [38] = SNARE, [39] = SNARE, [40] = SNARE,
  [42] = HAT, [46] = HAT | OPEN, [44] = PEDAL,
  [41] = TOM, [43] = TOM, [45] = TOM, [47] = TOM, [48] = TOM, [50] = TOM,
  [51] = RIDE, [53] = RIDE, [59] = RIDE,
  [49] = CRASH, [52] = CRASH, [55] = CRASH, [57] = CRASH,
  // Roland: the hi-hat's edge, and a tom's rim
  [22] = HAT, [26] = HAT | OPEN, [58] = TOM,
  // Yamaha, with two notes for the foot splash
  [33] = KICK, [27] = SNARE, [31] = SNARE, [34] = SNARE,
  [78] = HAT | OPEN, [79] = HAT, [86] = HAT, [83] = PEDAL, [85] = PEDAL,
  // Alesis: the half-open hi-hat, and the foot splash
  [23] = HAT | OPEN, [21] = PEDAL,
};
// clang-format on

Drum kit_drum(int note) { return NOTES[note] ? (Drum)((NOTES[note] & ~OPEN) - KICK) : DRUM_OTHER; }

bool kit_is_open_hat(int note) { return NOTES[note] & OPEN; }

uint8_t kit_next_zone(uint8_t note) {
  static const uint8_t NEXT[] = {
      [49] = 55, [55] = 49, [57] = 52, [52] = 57, [51] = 59, [59] = 53, [53] = 51};
  return note < sizeof NEXT && NEXT[note] ? NEXT[note] : note;
}

const char* drum_name(Drum drum) {
  static const char* const NAMES[DRUMS] = {"kick", "snare", "hat",   "pedal",
                                           "tom",  "ride",  "crash", "other"};
  return NAMES[drum];
}
