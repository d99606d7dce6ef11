#include "base/load_error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool fail_with(LoadError* error, const char* format, ...) {
  LoadError written;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(written.text, sizeof written.text, format, arguments);
  va_end(arguments);
  *error = written;
  return false;
}

int load_error_line(const char* cause) {
  static const char LINE[] = "line ";
  return strncmp(cause, LINE, strlen(LINE)) ? 0 : (int)strtol(cause + strlen(LINE), NULL, 10);
}
