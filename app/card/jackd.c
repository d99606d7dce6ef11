// sound_server.h, by jackd.
#include "app/card/sound_server.h"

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

static bool spawn(SoundServer* server, const JackdCommand* words) {
  const int parent = getpid();
  int ends[2];
  if (pipe2(ends, O_CLOEXEC | O_NONBLOCK)) return fail(&server->cause, "%s", strerror(errno));
  const int process = fork();
  if (!process) become_jackd(words, ends[1], parent);
  if (process < 0) fail(&server->cause, "%s", strerror(errno));
  close(ends[1]);
  if (process < 0) close(ends[0]);
  if (process > 0) *server = (SoundServer){.process = process, .output = ends[0]};
  return process > 0;
}

// Its last lines only say that it has failed, so the first about the card is kept.
static void note_cause(SoundServer* server, const char* line) {
  static const char* const CAUSES[][2] = {{"already in use", "another program is using it"},
                                          {"cannot be acquired", "another program is using it"},
                                          {"permission to open", "this user may not open it"},
                                          {"ALSA: cannot", NULL},
                                          {"ALSA: Cannot", NULL},
                                          {"already active", NULL},
                                          {"Too many servers", NULL}};
  for (size_t i = 0; !*server->cause.text && i < sizeof CAUSES / sizeof *CAUSES; i++) {
    if (!strstr(line, CAUSES[i][0])) continue;
    fail(&server->cause, "%.200s", CAUSES[i][1] ? CAUSES[i][1] : line);
  }
}

static void read_output(SoundServer* server) {
  char text[8192];
  for (ssize_t size = 0; (size = read(server->output, text, sizeof text - 1)) > 0;) {
    text[size] = '\0';
    for (char *rest = text, *line = NULL; (line = strsep(&rest, "\n"));) note_cause(server, line);
  }
}

bool sound_server_is_running(SoundServer* server) {
  if (!server->process) return false;
  int status = 0;
  const bool has_ended = waitpid(server->process, &status, WNOHANG) != 0;
  read_output(server);
  if (!has_ended) return true;
  close(server->output);
  server->process = 0;
  if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_FOUND) {
    fail(&server->cause, "jackd is not installed: run `sudo apt install jackd2`");
  }
  if (!*server->cause.text) fail(&server->cause, "jackd stopped, and gave no reason");
  return false;
}

// One whose card has been pulled out may never end by itself.
void sound_server_end(SoundServer* server) {
  if (!sound_server_is_running(server)) return;
  kill(server->process, SIGTERM);
  for (const double end_s = wall_now_s() + LONGEST_END_S; sound_server_is_running(server);) {
    if (wall_now_s() > end_s) kill(server->process, SIGKILL);
    program_sleep(LOOK_S);
  }
}

bool sound_server_start(SoundServer* server, const SoundCard* card, int buffer_frames) {
  JackdCommand words = {0};
  make_words(&words, card, buffer_frames);
  do_without_desktop();
  if (!spawn(server, &words)) return false;
  for (const double end_s = wall_now_s() + LONGEST_START_S; wall_now_s() < end_s;) {
    program_sleep(LOOK_S);
    if (!sound_server_is_running(server)) return false;
    if (devices_have_server()) return true;
  }
  sound_server_end(server);
  return fail(&server->cause, "jackd did not answer");
}
