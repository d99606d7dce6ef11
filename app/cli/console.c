#include "app/cli/console.h"

#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_TEXTS = 128, TEXT_SIZE = 2048, POLL_US = 5000, LONGEST_FLUSH_US = 1000000 };

typedef struct {
  int descriptor;
  char text[TEXT_SIZE];
} Printout;

static struct {
  pthread_mutex_t lock;
  pthread_cond_t added;
  Printout queue[MOST_TEXTS];
  unsigned first, end;
  bool has_thread, is_writing;
  int errors;  // a copy of standard error, since that is diverted while lilv reads a state
} console = {
    .lock = PTHREAD_MUTEX_INITIALIZER, .added = PTHREAD_COND_INITIALIZER, .errors = STDERR_FILENO};

// Not through stdio, whose lock exit() would wait for.
static void write_text(int descriptor, const char* text) {
  while (*text) {
    const ssize_t written = write(descriptor, text, strlen(text));
    if (written < 0 && errno != EINTR) break;
    if (written > 0) text += written;
  }
}

static void add(int descriptor, const char* text) {
  if (!console.has_thread) {
    write_text(descriptor, text);
    return;
  }
  pthread_mutex_lock(&console.lock);
  if (console.end - console.first == MOST_TEXTS) console.first++;
  Printout* printout = &console.queue[console.end++ % MOST_TEXTS];
  printout->descriptor = descriptor;
  (void)snprintf(printout->text, TEXT_SIZE, "%s", text);
  pthread_cond_signal(&console.added);
  pthread_mutex_unlock(&console.lock);
}

static Printout take(void) {
  pthread_mutex_lock(&console.lock);
  console.is_writing = false;
  while (console.first == console.end) pthread_cond_wait(&console.added, &console.lock);
  const Printout printout = console.queue[console.first++ % MOST_TEXTS];
  console.is_writing = true;
  pthread_mutex_unlock(&console.lock);
  return printout;
}

static void* write_all(void* unused) {
  for (;;) {
    const Printout printout = take();
    write_text(printout.descriptor, printout.text);
  }
  return unused;
}

static void write_line(void* unused, LogLevel level, const char* line) {
  (void)unused;
  char text[TEXT_SIZE];
  const int descriptor = level == LOG_NEWS ? STDOUT_FILENO : console.errors;
  (void)snprintf(text, sizeof text, "%s%s%.2000s\n", isatty(descriptor) ? "\r\033[K" : "",
                 level == LOG_NEWS ? "" : "forebeat: ", line);
  add(descriptor, text);
}

const Log CONSOLE = {write_line, NULL};

bool console_start(Error* error) {
  pthread_t thread;
  console.errors = dup(STDERR_FILENO);
  if (pthread_create(&thread, NULL, write_all, NULL)) {
    return fail(error, "cannot start a thread to print");
  }
  pthread_detach(thread);
  console.has_thread = true;
  return true;
}

bool console_is_behind(void) {
  pthread_mutex_lock(&console.lock);
  const bool is_behind = console.is_writing || console.first != console.end;
  pthread_mutex_unlock(&console.lock);
  return is_behind;
}

void console_flush(void) {
  for (int waited_us = 0; waited_us < LONGEST_FLUSH_US && console_is_behind();
       waited_us += POLL_US) {
    usleep(POLL_US);
  }
}

void console_print(const char* format, ...) {
  char text[TEXT_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  add(STDOUT_FILENO, text);
}
