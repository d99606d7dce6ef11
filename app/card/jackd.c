#include "app/card/jackd.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/devices/devices.h"
#include "app/system/disk.h"
#include "app/system/program.h"
#include "system/wall_clock.h"

static const double LOOK_S = 0.05, LONGEST_START_S = 15, LONGEST_END_S = 2;
enum { MOST_WORDS = 24, NOT_FOUND = 127 };

typedef struct {
  const char* at[MOST_WORDS];
  int count;
  char device[32], frames[16];
} JackdCommand;

static void append(JackdCommand* words, const char* option, const char* value) {
  words->at[words->count++] = option;
  if (value) words->at[words->count++] = value;
}

// USB sends in packets of a millisecond, which two periods do not line up with. The dummy has every
// output, so that no setting lacks a port.
static void make_words(JackdCommand* words, const SoundCard* card, int buffer_frames) {
  append(words, "jackd", program_may_be_real_time() ? "--realtime" : "--no-realtime");
  append(words, "--name", devices_usual_server());
  append(words, "-d", card ? "alsa" : "dummy");
  (void)snprintf(words->frames, sizeof words->frames, "%d", buffer_frames);
  append(words, "--period", words->frames);
  append(words, "--rate", "48000");
  if (!card) {
    append(words, "--playback", "8");
    return;
  }
  (void)snprintf(words->device, sizeof words->device, "hw:%d,%d", card->number, card->device);
  append(words, card->has_input ? "-d" : "-P", words->device);
  append(words, "--nperiods", card->is_usb ? "3" : "2");
  append(words, "-X", "seq");
}

// jackd asks the desktop to let go of the card, and gives up if there is no desktop to ask.
static void do_without_desktop(void) {
  const char* folder = getenv("XDG_RUNTIME_DIR");
  char bus[PATH_SIZE];
  if (getenv("DBUS_SESSION_BUS_ADDRESS")) return;
  if (folder && disk_join(bus, folder, "bus", &(Error){0}) && file_is_there(bus)) return;
  setenv("JACK_NO_AUDIO_RESERVATION", "1", 0);
}

// In a group of its own, Ctrl-C does not reach it before every note has been ended.
static _Noreturn void become_jackd(const JackdCommand* words, int output, int parent) {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  (void)signal(SIGTERM, SIG_DFL);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  setpgid(0, 0);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  if (getppid() == parent) execvp(words->at[0], (char* const*)words->at);
  _exit(NOT_FOUND);
}

static bool spawn(Jackd* jackd, const JackdCommand* words) {
  const int parent = getpid();
  int ends[2];
  if (pipe2(ends, O_CLOEXEC | O_NONBLOCK)) return fail(&jackd->cause, "%s", strerror(errno));
  const int process = fork();
  if (!process) become_jackd(words, ends[1], parent);
  if (process < 0) fail(&jackd->cause, "%s", strerror(errno));
  close(ends[1]);
  if (process < 0) close(ends[0]);
  if (process > 0) *jackd = (Jackd){.process = process, .output = ends[0]};
  return process > 0;
}

// Its last lines only say that it has failed, so the first about the card is kept.
static void note_cause(Jackd* jackd, const char* line) {
  static const char* const CAUSES[][2] = {{"already in use", "another program is using it"},
                                          {"cannot be acquired", "another program is using it"},
                                          {"permission to open", "this user may not open it"},
                                          {"ALSA: cannot", NULL},
                                          {"ALSA: Cannot", NULL},
                                          {"already active", NULL},
                                          {"Too many servers", NULL}};
  for (size_t i = 0; !*jackd->cause.text && i < sizeof CAUSES / sizeof *CAUSES; i++) {
    if (!strstr(line, CAUSES[i][0])) continue;
    fail(&jackd->cause, "%.200s", CAUSES[i][1] ? CAUSES[i][1] : line);
  }
}

static void read_output(Jackd* jackd) {
  char text[8192];
  for (ssize_t size = 0; (size = read(jackd->output, text, sizeof text - 1)) > 0;) {
    text[size] = '\0';
    for (char *rest = text, *line = NULL; (line = strsep(&rest, "\n"));) note_cause(jackd, line);
  }
}

bool jackd_is_running(Jackd* jackd) {
  if (!jackd->process) return false;
  int status = 0;
  const bool has_ended = waitpid(jackd->process, &status, WNOHANG) != 0;
  read_output(jackd);
  if (!has_ended) return true;
  close(jackd->output);
  jackd->process = 0;
  if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_FOUND) {
    fail(&jackd->cause, "jackd is not installed: run `sudo apt install jackd2`");
  }
  if (!*jackd->cause.text) fail(&jackd->cause, "jackd stopped, and gave no reason");
  return false;
}

// One whose card has been pulled out may never end by itself.
void jackd_end(Jackd* jackd) {
  if (!jackd_is_running(jackd)) return;
  kill(jackd->process, SIGTERM);
  for (const double end_s = wall_now_s() + LONGEST_END_S; jackd_is_running(jackd);) {
    if (wall_now_s() > end_s) kill(jackd->process, SIGKILL);
    program_sleep(LOOK_S);
  }
}

bool jackd_start(Jackd* jackd, const SoundCard* card, int buffer_frames) {
  JackdCommand words = {0};
  make_words(&words, card, buffer_frames);
  do_without_desktop();
  if (!spawn(jackd, &words)) return false;
  for (const double end_s = wall_now_s() + LONGEST_START_S; wall_now_s() < end_s;) {
    program_sleep(LOOK_S);
    if (!jackd_is_running(jackd)) return false;
    if (devices_have_server()) return true;
  }
  jackd_end(jackd);
  return fail(&jackd->cause, "jackd did not answer");
}
