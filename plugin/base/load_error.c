#include "base/load_error.h"

#include <stdarg.h>
#include <stdio.h>

bool fail_with(LoadError* error, const char* format, ...) {
  LoadError written;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(written.text, sizeof written.text, format, arguments);
  va_end(arguments);
  *error = written;
  return false;
}
