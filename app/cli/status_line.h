// The status line of `forebeat run`.
#pragma once

#include "session/readout.h"

typedef struct {
  Status status;
  Programme programme;
} LiveReport;

/// On a terminal it is redrawn in place. Elsewhere, every so many calls print a line, unless
/// nothing is happening.
enum { LIVE_LINES_A_SECOND = DISPLAYS_A_SECOND };
void live_line_show(const Status* status, unsigned call);
void live_line_end(void);

/// Prints a line of its own, above that one.
void live_line_say(const char* format, ...) __attribute__((format(printf, 1, 2)));

/// Says the lead that is in force.
void live_line_lead(float set_ms, Latency latency);

/// Each says only what has changed.
void live_line_programme(const Programme* programme);
void live_line_peers(int peers);
