// Errors: one line on standard error that names the cause.
#pragma once

#include <stdbool.h>

/// Returns false, so that a failing function can end with `return complain(…)`.
bool complain(const char* format, ...) __attribute__((format(printf, 1, 2)));
