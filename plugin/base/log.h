// Where to tell the user what happens along the way, a line at a time. Any thread may write to it,
// but not the audio thread.
#pragma once

typedef enum { LOG_NEWS, LOG_WARNING, LOG_ERROR } LogLevel;

/// Zeroed, it tells nobody.
typedef struct {
  void (*write)(void* context, LogLevel level, const char* line);
  void* context;
} Log;

void log_write(Log log, LogLevel level, const char* format, ...)
    __attribute__((format(printf, 3, 4)));

#define log_news(log, ...) log_write(log, LOG_NEWS, __VA_ARGS__)
