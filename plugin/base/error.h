// The one way to fail: a call returns false or NULL, and says why in the Error that it was given
// last. Not for the audio thread.
#pragma once

#include <stdbool.h>

enum { ERROR_SIZE = 1024 };

/// For a caller that acts on the kind of cause, as the API does.
typedef enum {
  FAILED_WRONG,  ///< what was given cannot be used
  FAILED_NO_KEY,
  FAILED_FORBIDDEN,
  FAILED_NOT_FOUND,
  FAILED_CONFLICT,  ///< with a song that is playing, or with someone else's change
  FAILED_NO_LENGTH,
  FAILED_TOO_LARGE,
  FAILED_WRONG_TYPE,
  FAILED_UNAVAILABLE,
  FAILED_UNWRITTEN,
  FAILURES
} Failure;

typedef struct {
  char text[ERROR_SIZE];  ///< the cause, in plain words
  Failure kind;
} Error;

// Each returns false, for the caller to pass on. `error->text` may be among the arguments.

bool fail(Error* error, const char* format, ...) __attribute__((format(printf, 2, 3)));
bool fail_as(Error* error, Failure kind, const char* format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool fail_for_memory(Error* error) {
  fail_as(error, FAILED_UNAVAILABLE, "out of memory");
  return false;
}

/// The number in a cause that begins as "line 3:", or 0.
int error_line(const char* cause);
