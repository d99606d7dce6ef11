// Plays timed MIDI through a preset, and prints the MIDI that comes out.
//
//   feed PRESET [SYMBOL=VALUE]... < in > out
//
// One event a line, both ways: seconds, then the message's bytes in decimal. An input line with a
// time alone runs the plugin up to then, and is answered with the new output and an empty line, so
// that a simulated drummer can listen as it plays.
#include <stdlib.h>
#include <string.h>

#include "host-test/offline.h"
#include "host-test/state.h"

enum { RATE_HZ = 48000, BLOCK = 256 };

static bool set_control(Host* host, char* setting) {
  char* value = strchr(setting, '=');
  if (value) *value++ = '\0';
  if (!value || control_find(setting) < 0) return false;
  *host_control(host, setting) = strtof(value, NULL);
  return true;
}

static void print_from(const Sequence* output, size_t first) {
  for (size_t i = first; i < output->count; i++) {
    const Event* event = &output->events[i];
    printf("%.6f", event->time_s);
    for (uint32_t n = 0; n < event->size; n++) printf(" %d", event_bytes(output, event)[n]);
    putchar('\n');
  }
  putchar('\n');
}

static bool take_line(Offline* offline, Sequence* input, const char* line) {
  uint8_t bytes[3];
  size_t size = 0;
  char* at = NULL;
  const double time_s = strtod(line, &at);
  while (*at == ' ' && size < sizeof bytes) bytes[size++] = (uint8_t)strtol(at, &at, 10);
  if (size) return sequence_add(input, time_s, 0, bytes, size);
  const size_t printed = offline->output.count;
  if (!offline_run_until(offline, time_s)) return false;
  print_from(&offline->output, printed);
  return !fflush(stdout);
}

int main(int argc, char** argv) {
  Bundle bundle;
  Sequence input = {0};
  Offline offline = {.block = BLOCK, .input = &input};
  bool fine = argc >= 2 && bundle_open(&bundle, PLUGIN_MIDI, &(Error){0}) &&
              (offline.host = host_new(&bundle, RATE_HZ, false, &(Error){0})) &&
              host_restore(offline.host, bundle_preset(&bundle, argv[1], &(Error){0}));
  for (int i = 2; fine && i < argc; i++) fine = set_control(offline.host, argv[i]);
  char line[256];
  while (fine && fgets(line, sizeof line, stdin)) fine = take_line(&offline, &input, line);
  if (!fine) (void)fputs("usage: feed PRESET [SYMBOL=VALUE]... < in > out\n", stderr);
  return fine ? EXIT_SUCCESS : EXIT_FAILURE;
}
