#include "host-test/complain.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

bool complain(const char* format, ...) {
  char text[8192];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  (void)fprintf(stderr, "%sforebeat: %s\n", isatty(STDERR_FILENO) ? "\r\033[K" : "",
                text);  // over the live line
  return false;
}
