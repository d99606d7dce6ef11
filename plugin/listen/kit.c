#include "listen/kit.h"

#include <stdint.h>

#include "model/numbers.h"

// Roland adds 22 and 26 (the hi-hat's edge) and uses 58 for a tom's rim.
static const struct {
  const char* name;
  uint8_t notes[7];
} KIT[DRUMS] = {
    [DRUM_KICK] = {"kick", {35, 36}},
    [DRUM_SNARE] = {"snare", {37, 38, 39, 40}},
    [DRUM_HAT] = {"hat", {22, 26, 42, 46}},
    [DRUM_PEDAL] = {"pedal", {44}},
    [DRUM_TOM] = {"tom", {41, 43, 45, 47, 48, 50, 58}},
    [DRUM_RIDE] = {"ride", {51, 53, 59}},
    [DRUM_CRASH] = {"crash", {49, 52, 55, 57}},
    [DRUM_OTHER] = {"other", {0}},
};

Drum kit_drum(int note) {
  for (Drum drum = 0; drum < DRUM_OTHER; drum++) {
    for (int i = 0; i < COUNT_OF(KIT[drum].notes) && KIT[drum].notes[i]; i++) {
      if (KIT[drum].notes[i] == note) return drum;
    }
  }
  return DRUM_OTHER;
}

bool kit_is_open_hat(int note) { return note == 26 || note == 46; }

const char* drum_name(Drum drum) { return KIT[drum].name; }
