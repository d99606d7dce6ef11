// The status line of `forebeat run`.
#pragma once

#include "session/readout.h"

typedef struct {
  Status status;
  SongReadout song;
} LiveReport;

/// On a terminal it is redrawn in place. Elsewhere, every so many calls print a line, unless
/// nothing is happening.
enum { STATUS_LINES_A_SECOND = DISPLAYS_A_SECOND };
void status_line_show(const Status* status, unsigned call);
void status_line_end(void);

/// Prints a line of its own, above that one.
void status_line_say(const char* format, ...) __attribute__((format(printf, 1, 2)));

/// Says the lead that is in force.
void status_line_lead(float set_ms, Latency latency);

/// Each says only what has changed.
void status_line_song(const SongReadout* song);
void status_line_peers(int peers);
