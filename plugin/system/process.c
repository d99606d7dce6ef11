#include "system/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

// It must not inherit a host's real-time priority, or the signals that the host blocks.
static void make_ordinary(posix_spawnattr_t* attributes) {
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_init(attributes);
  posix_spawnattr_setsigmask(attributes, &none);
  posix_spawnattr_setschedpolicy(attributes, SCHED_OTHER);
  const int policy = sched_getscheduler(0) & ~SCHED_RESET_ON_FORK;
  const bool is_real_time = policy == SCHED_FIFO || policy == SCHED_RR;
  posix_spawnattr_setflags(attributes,
                           POSIX_SPAWN_SETSIGMASK | (is_real_time ? POSIX_SPAWN_SETSCHEDULER : 0));
}

static int spawn(Process* process, const char* const* words, int output, bool with_complaints) {
  posix_spawnattr_t attributes;
  make_ordinary(&attributes);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDWR, 0);
  posix_spawn_file_actions_adddup2(&actions, with_complaints ? STDOUT_FILENO : STDIN_FILENO,
                                   STDERR_FILENO);
  const int error =
      posix_spawnp(&process->id, words[0], &actions, &attributes, (char* const*)words, environ);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  return error;
}

int process_start(Process* process, const char* const* words, bool with_complaints) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC)) return errno;
  FILE* output = fdopen(ends[0], "rb");
  const int error = output ? spawn(process, words, ends[1], with_complaints) : errno;
  close(ends[1]);
  if (!output) close(ends[0]);
  if (output && error) (void)fclose(output);
  process->output = error ? NULL : output;
  return error;
}

// A host may reap every child itself, so the exit status is nothing to go by.
void process_end(Process* process) {
  if (!process->output) return;
  (void)fclose(process->output);
  while (waitpid(process->id, NULL, 0) < 0 && errno == EINTR) continue;
  *process = (Process){0};
}
