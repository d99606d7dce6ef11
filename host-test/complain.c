#include "host-test/complain.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static void write_directly(const char* line) { (void)fputs(line, stderr); }
static void (*write_line)(const char* line) = write_directly;

void complain_through(void (*write)(const char* line)) { write_line = write; }

bool complain(const char* format, ...) {
  char text[8192];
  char line[sizeof text + 16];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  const char* over_status_line = isatty(STDERR_FILENO) ? "\r\033[K" : "";
  (void)snprintf(line, sizeof line, "%sforebeat: %s\n", over_status_line, text);
  write_line(line);
  return false;
}
