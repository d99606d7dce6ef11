// The status line of `forebeat run`.
#pragma once

#include "lv2/display.h"

typedef struct {
  Status status;
  Programme programme;
} LiveReport;

/// On a terminal it is redrawn in place. Elsewhere, every so many calls print a line.
enum { LIVE_LINES_A_SECOND = 25 };
void live_line_show(const Status* status, unsigned call);
void live_line_end(void);

/// Prints the song and the section, each on a line of its own, if it is not the one printed last.
void live_line_programme(const Programme* programme);

/// Prints the lead that is in force, on a line of its own.
void live_line_lead(float set_ms, Latency latency);
