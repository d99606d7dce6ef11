#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

// The cause comes after any path, so a text that is too long loses its middle.
__attribute__((format(printf, 3, 0))) static void describe(Error* error, Failure kind,
                                                           const char* format, va_list arguments) {
  char whole[16 * ERROR_SIZE];
  (void)vsnprintf(whole, sizeof whole, format, arguments);
  const bool fits = strlen(whole) < ERROR_SIZE;
  error->kind = kind;
  text_copy(error->text, fits ? ERROR_SIZE : ERROR_SIZE / 2, whole);
  if (fits) return;
  const char* end = whole + strlen(whole) - ERROR_SIZE / 3;
  while (is_continuation(*end)) end++;
  text_copy(stpcpy(error->text + strlen(error->text), "..."), ERROR_SIZE / 3 + 1, end);
}

bool fail(Error* error, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  describe(error, FAILED_WRONG, format, arguments);
  va_end(arguments);
  return false;
}

bool fail_as(Error* error, Failure kind, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  describe(error, kind, format, arguments);
  va_end(arguments);
  return false;
}

int error_line(const char* cause) {
  static const char LINE[] = "line ";
  return strncmp(cause, LINE, strlen(LINE)) ? 0 : (int)strtol(cause + strlen(LINE), NULL, 10);
}
