// Tells the real presses of a command's pad or footswitch from bounce, and from the shaking of the
// drums around it. It also learns which kind a footswitch is. Real-time safe.
#pragma once

#include "listen/pads.h"

/// What one pad or switch has last done.
typedef struct {
  double moved_s;
  bool down;
  uint8_t value;          ///< the controller's; or the velocity of the last press
  uint8_t pressed_value;  ///< the controller's as it went down; 0 once it is well up again
  bool is_rocking;        ///< it has had other values since, so it is a pedal and no switch
} Switch;

typedef struct {
  Switch notes[MIDI_NOTES], controllers[MIDI_NOTES];
  double pressed_s[ROLES];
  double hit_s;  ///< the loudest note of the last few milliseconds
  uint8_t hit_velocity;
  Message low;  ///< the last low value of any controller,
  double low_s;
  struct {
    int controller;  ///< that has just been learned, and may yet show its kind
    double until_s;
    SwitchKind if_it_stays;  ///< high
  } trial;
} Presses;

void presses_init(Presses* presses);

/// To be told of each message that is not a command's.
void presses_overhear(Presses* presses, Message message, double now_s);

/// False only for a note that is too soft to be meant: in itself, or beside a hit at that moment.
bool presses_is_deliberate(const Presses* presses, Message message, int min_velocity, double now_s);

/// Takes the message that has just given a command its pad, and makes a first guess at its kind.
void presses_learn(Presses* presses, PadMap* map, Role role, Message message, double now_s);

/// Takes a message of a command's pad or switch. Returns whether it is a press. Just after
/// learning, it may instead correct the kind in `map`.
bool presses_hear(Presses* presses, PadMap* map, Role role, Message message, double now_s);

static inline bool presses_is_down(const Presses* presses, Message controller) {
  return presses->controllers[controller.data1].down;
}
