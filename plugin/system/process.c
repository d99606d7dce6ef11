#include "system/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "system/path.h"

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

static int spawn(Process* process, const char* const* words, int output, bool with_complaints,
                 const Pipes* pipes) {
  posix_spawnattr_t attributes;
  make_ordinary(&attributes);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDWR, 0);
  posix_spawn_file_actions_adddup2(&actions, with_complaints ? STDOUT_FILENO : STDIN_FILENO,
                                   STDERR_FILENO);
  for (int i = 0; i < pipes->count; i++) {
    posix_spawn_file_actions_adddup2(&actions, pipes->at[i].write_end, pipes->at[i].write_end);
  }
  const int error =
      posix_spawnp(&process->id, words[0], &actions, &attributes, (char* const*)words, environ);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  return error;
}

static int start(Process* process, const char* const* words, bool with_complaints, Pipes* pipes) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC)) return errno;
  FILE* output = fdopen(ends[0], "rb");
  const int error = output ? spawn(process, words, ends[1], with_complaints, pipes) : errno;
  pipes_hand_over(pipes);
  close(ends[1]);
  if (!output) close(ends[0]);
  if (output && error) (void)fclose(output);
  process->output = error ? NULL : output;
  return error;
}

int process_start(Process* process, const char* const* words, bool with_complaints) {
  return start(process, words, with_complaints, &(Pipes){0});
}

int process_start_with_pipes(Process* process, const char* const* words, Pipes* pipes) {
  return start(process, words, false, pipes);
}

bool process_can_find(const char* name) {
  const char* set = getenv("PATH");
  for (const char* folder = set ? set : "/bin:/usr/bin"; *folder;) {
    const int length = (int)strcspn(folder, ":");
    char path[PATH_SIZE];
    (void)snprintf(path, sizeof path, "%.*s/%s", length, folder, name);
    if (!access(path, X_OK)) return true;
    folder += length + (folder[length] == ':');
  }
  return false;
}

// A host may reap every child itself, so the exit status is nothing to go by.
void process_end(Process* process) {
  if (!process->output) return;
  (void)fclose(process->output);
  while (waitpid(process->id, NULL, 0) < 0 && errno == EINTR) continue;
  *process = (Process){0};
}
