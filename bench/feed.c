// Plays timed MIDI through a preset with a lead of 50 ms, and prints the MIDI that comes out.
//
//   feed PRESET [SYMBOL]... < in > out
//
// Each SYMBOL is a toggle to turn on. One event a line, both ways: seconds, then the message's
// bytes in decimal. The run ends with the block of the last input line, which may have no bytes.
#include <stdlib.h>

#include "../host-test/offline.h"

enum { RATE_HZ = 48000, BLOCK = 256, LEAD_MS = 50 };

static void read_events(Sequence* input) {
  char line[256];
  while (fgets(line, sizeof line, stdin)) {
    uint8_t bytes[3];
    size_t size = 0;
    char* at = NULL;
    input->end_s = strtod(line, &at);
    while (*at == ' ' && size < sizeof bytes) bytes[size++] = (uint8_t)strtol(at, &at, 10);
    if (size && !sequence_add(input, input->end_s, 0, bytes, size)) abort();
  }
}

int main(int argc, char** argv) {
  Bundle bundle;
  Sequence input = {0};
  Offline offline = {.block = BLOCK, .input = &input};
  if (argc < 2 || !bundle_open(&bundle) || !(offline.host = host_new(&bundle, RATE_HZ, false)) ||
      !host_restore(offline.host, bundle_preset(&bundle, argv[1]))) {
    return EXIT_FAILURE;
  }
  *host_control(offline.host, "lead_ms") = LEAD_MS;
  for (int i = 2; i < argc; i++) *host_control(offline.host, argv[i]) = 1;
  read_events(&input);
  if (!offline_run_until(&offline, (floor(input.end_s * RATE_HZ / BLOCK) + 1) * BLOCK / RATE_HZ)) {
    return EXIT_FAILURE;
  }
  for (size_t i = 0; i < offline.output.count; i++) {
    const Event* event = &offline.output.events[i];
    printf("%.6f", event->time_s);
    for (uint32_t n = 0; n < event->size; n++) {
      printf(" %d", event_bytes(&offline.output, event)[n]);
    }
    putchar('\n');
  }
  return EXIT_SUCCESS;
}
