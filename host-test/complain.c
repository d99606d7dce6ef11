#include "host-test/complain.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void write_directly(const char* line) { (void)fputs(line, stderr); }
static void (*write_line)(const char* line) = write_directly;

static _Thread_local Complaints* kept;

Complaints* complain_into(Complaints* complaints) {
  Complaints* const old = kept;
  kept = complaints;
  return old;
}

void complain_through(void (*write)(const char* line)) { write_line = write; }

bool complain(const char* format, ...) {
  char text[8192];
  char line[sizeof text + 16];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  if (kept) {
    const size_t length = strlen(kept->text);
    (void)snprintf(kept->text + length, sizeof kept->text - length, "%s%s", length ? "\n" : "",
                   text);
    return false;
  }
  const char* over_status_line = isatty(STDERR_FILENO) ? "\r\033[K" : "";
  (void)snprintf(line, sizeof line, "%sforebeat: %s\n", over_status_line, text);
  write_line(line);
  return false;
}
