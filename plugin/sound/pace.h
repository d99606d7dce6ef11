// How far each hop moves through a recording. Real-time safe.
//
// An attack is only sharp and single if both grains that hold it agree on its place. So between
// those two the recording goes at its own speed, and the hops around them make up for that.
#pragma once

#include <stdbool.h>

#include "sound/attack_finder.h"

/// Places are in the recording's frames, from the middle of the vocoder's last window.
typedef struct {
  int hop;
  double playhead;
  int attack, last_attack;
  float strength;  ///< of `attack`
} Pace;

Pace pace_make(int hop);

/// The step for the coming hop. `playhead` must have been moved on to that hop.
int pace_step(const Pace* pace, double speed);

/// Moves the window on by a step, in which `rise` was found. Returns whether that is a new attack.
bool pace_pass(Pace* pace, int step, Rise rise);

/// Whether the window has an attack that is still to be heard.
static inline bool pace_has_attack(const Pace* pace) { return pace->attack > -pace->hop / 2; }
