// Finds where a guide track calls a section: in the bars in which it sounds for longer than any
// click that it has as well.
#pragma once

#include "app/analysis/song_files.h"
#include "app/sections/boundaries.h"

/// Sets a flag for each bar that follows a cue, and returns how many. `lines_s` has the time of
/// each bar line, and of one more.
int guide_cues_find(const SongFiles* files, const double* lines_s, int count,
                    bool begins[MOST_PROPOSED_BARS]);
