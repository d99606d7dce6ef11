// Finds the bars at which a song's sections begin: where its sound changes, and where a passage
// that comes again begins or ends. It favours the lengths that songs have.
#pragma once

#include "app/sections/bar_likeness.h"

enum { MOST_PROPOSED_BARS = 600 };

/// Sets one flag for each of up to that many bars.
void boundaries_find(const BarLikeness* likeness, bool begins[MOST_PROPOSED_BARS]);
