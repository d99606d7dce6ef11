#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"

void log_write(Log log, LogLevel level, const char* format, ...) {
  if (!log.write) return;
  char line[2 * ERROR_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  log.write(log.context, level, line);
}
