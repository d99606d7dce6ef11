// What passes between the C and the scripts of web/page.
#pragma once

#include <stdbool.h>

/// Marks a function that a script calls.
#define FOR_SCRIPTS __attribute__((used))

// These are in imports.js. Any thread may call them, but not the audio thread.

/// Has the app's worker take a turn soon.
void script_wake(void);

/// Returns false if another open file has the lock. It ends when the file is closed.
bool script_lock_file(int descriptor);

// These are Emscripten's own.

/// In milliseconds, and the same on every thread. The audio thread may ask.
double emscripten_get_now(void);
int emscripten_num_logical_cores(void);
