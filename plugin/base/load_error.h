// Why something could not be loaded, in plain words. Not for the audio thread.
#pragma once

#include <stdbool.h>

enum { LOAD_ERROR_SIZE = 400 };

typedef struct {
  char text[LOAD_ERROR_SIZE];
} LoadError;

/// Returns false, for the caller to pass on. `cause->text` may be among the arguments.
bool fail_with(LoadError* error, const char* format, ...) __attribute__((format(printf, 2, 3)));

/// The number in a cause that begins as "line 3:", or 0.
int load_error_line(const char* cause);
