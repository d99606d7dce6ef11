// The running program's dealings with the system and the desktop.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/// From now on, a signal that would end the program only makes the next call true.
void program_catch_signals(void);
bool program_is_interrupted(void);

void program_sleep(double seconds);

/// It never waits, so the audio thread may ask.
int program_thread_id(void);

bool program_is_real_time(int thread);

/// Whether the system would let jackd be so. For an ordinary thread.
bool program_may_be_real_time(void);

/// Fills a text with hexadecimal digits that nobody can guess.
bool program_make_secret(char* text, size_t room, Error* error);

/// Does nothing if there is no desktop.
void program_open_browser(const char* url);
