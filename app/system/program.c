#include "app/system/program.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "system/process.h"

enum { JACK_PRIORITY = 10 };

static atomic_bool interrupted;

static void interrupt(int signal_number) {
  (void)signal_number;
  interrupted = true;
}

void program_catch_signals(void) {
  (void)signal(SIGINT, interrupt);
  (void)signal(SIGTERM, interrupt);
  (void)signal(SIGHUP, interrupt);
  (void)signal(SIGPIPE, interrupt);
}

bool program_is_interrupted(void) { return interrupted; }

void program_sleep(double seconds) { usleep((useconds_t)(1e6 * seconds)); }

int program_thread_id(void) { return gettid(); }

bool program_is_real_time(int thread) {
  const int policy = sched_getscheduler(thread) & ~SCHED_RESET_ON_FORK;
  return policy == SCHED_FIFO || policy == SCHED_RR;
}

bool program_may_be_real_time(void) {
  const bool may =
      !sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){.sched_priority = JACK_PRIORITY});
  if (may) sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){0});
  return may;
}

bool program_make_secret(char* text, size_t room, Error* error) {
  if (getentropy(text, room)) return fail(error, "cannot make a key: %s", strerror(errno));
  for (size_t i = 0; i < room; i++) text[i] = "0123456789abcdef"[(uint8_t)text[i] % 16];
  text[room - 1] = '\0';
  return true;
}

// The browser must outlive us, and our terminal.
void program_open_browser(const char* url) {
  const char* const words[] = {"sh", "-c", "setsid xdg-open \"$0\" >/dev/null &", url, NULL};
  Process shell = {0};
  process_start(&shell, words, false);
  process_end(&shell);
}
