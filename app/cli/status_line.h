// The status line of `forebeat run`.
#pragma once

#include "session/readout.h"

/// On a terminal it is redrawn in place. Elsewhere, every so many calls print a line, unless
/// nothing is happening.
enum { STATUS_LINES_A_SECOND = DISPLAYS_A_SECOND };
void status_line_show(const Status* status, unsigned call);
void status_line_end(void);

/// Each says only what has changed.
void status_line_song(const SongReadout* song);
void status_line_peers(int peers);
