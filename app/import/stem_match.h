// Tells by ear whether files whose names say nothing are the stems of one song.
#pragma once

#include <stdbool.h>

/// They must be equally long, and unlike in tone, and most must have their attacks together.
bool stems_match(const char* const* paths, int count);
