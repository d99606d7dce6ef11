// The status line of `forebeat run`.
#pragma once

#include "engine/settings.h"

/// On a terminal it is redrawn in place. Elsewhere, every so many calls print a line.
enum { LIVE_LINES_A_SECOND = 25 };
void live_line_show(const Status* status, unsigned call);
void live_line_end(void);

/// Prints the lead that is in force, on a line of its own.
void live_line_lead(float set_ms, Latency latency);
