// Why something could not be loaded, in plain words. Not for the audio thread.
#pragma once

#include <stdbool.h>

enum { PATH_SIZE = 4096, CAUSE_SIZE = 400 };

typedef struct {
  char text[CAUSE_SIZE];
} Cause;

/// Returns false, for the caller to pass on. `cause->text` may be among the arguments.
bool fail_with(Cause* cause, const char* format, ...) __attribute__((format(printf, 2, 3)));
