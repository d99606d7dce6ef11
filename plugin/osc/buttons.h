// The receiver's buttons that are down, so that every press gets its release. For the sender's
// thread.
#pragma once

#include "osc/profile.h"

enum { MOST_BUTTONS = 32 };  ///< more than can be pressed at once

/// Starts zeroed.
typedef struct {
  struct {
    OscMessage release;
    double at_s;
  } down[MOST_BUTTONS];  ///< the first to come up is first
  int count;
} Buttons;

/// Notes a press. Returns whether the button was still down, in which case `release` must go first.
bool buttons_press(Buttons* buttons, const OscMessage* press, double now_s, OscMessage* release);

/// When the next button comes up, or infinity; and the message for that.
double buttons_due_s(const Buttons* buttons);
OscMessage buttons_release(Buttons* buttons);
