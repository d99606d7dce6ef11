// What the supervisor tells the player: settings, which hold however late they come, and presses,
// which act now or not at all. Each call needs its lock to be held.
#pragma once

#include "app/supervisor/state.h"

#define TOO_LATE "a press was held up on its way, so it was not obeyed: press again"

/// To be called after a change to the memory.
void supervisor_apply(Supervisor* supervisor);

Outcome supervisor_command(const Supervisor* supervisor, RemoteKind kind, int number, float value,
                           const char* text);

/// `pressed_s` is by wall_now_s().
Outcome supervisor_press(Supervisor* supervisor, MessageKind kind, RemoteCommand command,
                         double pressed_s);

/// Only checks that it is not too late.
Outcome supervisor_check_press(Supervisor* supervisor, double pressed_s);

// The rest is for this folder.

/// Sets `told` to what a new player is to start with.
void orders_begin(Supervisor* supervisor);

void orders_tell_changes(Supervisor* supervisor);

/// Returns the text.
const char* orders_note_refusal(Supervisor* supervisor, const char* text);
