// What each cue is to each kind of receiver. docs/osc.md defines them. Not for the audio thread.
#pragma once

#include "engine/settings.h"
#include "play/cue.h"

enum { ADDRESS_SIZE = OSC_ADDRESS_SIZE, MOST_MESSAGES = 2 };

typedef struct {
  char address[ADDRESS_SIZE];
  const char* types;  ///< i stands for the number, f for the value, and s for the name
  int number;
  float value;
  const char* name;
  bool button;  ///< the receiver holds it down until it gets a value of 0
} OscMessage;

/// Returns how many messages the profile has for the cue.
int profile_messages(Profile profile, Cue cue, OscMessage messages[MOST_MESSAGES]);
