// Standard output and error. While Forebeat plays, a thread of their own writes them, so that a
// terminal or pipe that stops taking them holds up nothing else; the oldest texts are dropped
// meanwhile. Any thread may use it, but not the audio thread.
#pragma once

#include "base/error.h"
#include "base/log.h"

/// News goes to standard output, and the rest to standard error: each above any status line.
extern const Log CONSOLE;

/// Starts that thread.
bool console_start(Error* error);

/// Waits a moment for what is left to be taken.
void console_flush(void);

void console_print(const char* format, ...) __attribute__((format(printf, 1, 2)));

/// Whether some text is still waiting.
bool console_is_behind(void);
