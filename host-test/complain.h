// Errors: one line on standard error that names the cause.
#pragma once

#include <stdbool.h>

/// Has the lines written by another, from now on.
void complain_through(void (*write)(const char* line));

/// A line each, as many as fit. Starts zeroed.
typedef struct {
  char text[4096];
} Complaints;

/// Has this thread's complaints kept, and not written, until it is called with NULL. Returns
/// where they went until now.
Complaints* complain_into(Complaints* complaints);

/// Returns false, so that a failing function can end with `return complain(…)`.
bool complain(const char* format, ...) __attribute__((format(printf, 1, 2)));
