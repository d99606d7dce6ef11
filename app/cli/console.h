// Standard output and error, written by a thread of their own, so that a terminal or pipe that
// stops taking them holds up nothing else. The oldest texts are dropped meanwhile. Any thread may
// use it, but not the audio thread.
#pragma once

#include <stdbool.h>

/// Complaints go through it too from then on. Complains if it returns false.
bool console_start(void);

/// Waits a moment for what is left to be taken.
void console_flush(void);

void console_print(const char* format, ...) __attribute__((format(printf, 1, 2)));

/// Whether some text is still waiting.
bool console_is_behind(void);
