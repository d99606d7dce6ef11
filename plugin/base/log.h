// The host's log. Any thread may write to it, but not the audio thread.
#pragma once

typedef enum { LOG_WARNING, LOG_ERROR } LogLevel;

typedef struct {
  void (*write)(void* context, LogLevel level, const char* line);
  void* context;
} Log;

static inline void log_write(Log log, LogLevel level, const char* line) {
  log.write(log.context, level, line);
}
