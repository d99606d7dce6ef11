#include "app/jack/jack_server.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char TRIED[] = "FOREBEAT_TRIED_PIPEWIRE";

// libjack prints several lines for each failure, none of which names the cause.
static void ignore(const char* message) { (void)message; }

// Debian leaves jackd's library as the one that programs get. Returns only if there is no pw-jack.
static void start_again_under_pipewire(const RigOptions* options) {
  char program[PATH_MAX];
  const char** words = calloc((size_t)options->word_count + 3, sizeof *words);
  if (words && realpath("/proc/self/exe", program) && !setenv(TRIED, "1", 1)) {
    words[0] = "pw-jack";
    words[1] = program;
    memcpy(words + 2, options->words, (size_t)options->word_count * sizeof *words);
    execvp(words[0], (char**)words);
  }
  free(words);
}

static void fail_for_no_server(const RigOptions* options, Error* error) {
  if (options->server) {
    fail_as(error, FAILED_NOT_FOUND,
            "no JACK server named %s is running: start `jackd -n %s -d alsa -X seq`",
            options->server, options->server);
  } else if (getenv(TRIED)) {
    fail_as(error, FAILED_NOT_FOUND,
            "no JACK server is running, nor PipeWire: start `jackd -d alsa -X seq`, or "
            "`systemctl --user start pipewire wireplumber`");
  } else {
    fail_as(error, FAILED_NOT_FOUND,
            "no JACK server is running: start `jackd -d alsa -X seq`; or with PipeWire, install "
            "pipewire-jack and put `pw-jack` before this command");
  }
}

jack_client_t* server_open(const char* name, const char* server, bool* is_absent) {
  jack_set_error_function(ignore);
  jack_set_info_function(ignore);
  jack_status_t status = 0;
  jack_client_t* client =
      jack_client_open(name, JackNoStartServer | (server ? JackServerName : 0), &status, server);
  if (is_absent) *is_absent = !client && status & JackServerFailed;
  return client;
}

jack_client_t* server_join(const RigOptions* options, Error* error) {
  if (!*options->name || (int)strlen(options->name) >= jack_client_name_size() - 1) {
    fail(error, "--name must have 1 to %d characters", jack_client_name_size() - 2);
    return NULL;
  }
  bool is_absent = false;
  jack_client_t* client = server_open(options->name, options->server, &is_absent);
  if (client) return client;
  if (!is_absent) {
    fail(error, "the JACK server refused the client \"%s\"", options->name);
    return NULL;
  }
  if (options->automatic && !options->server && !getenv(TRIED)) {
    start_again_under_pipewire(options);
    unsetenv(TRIED);
  }
  fail_for_no_server(options, error);
  return NULL;
}
