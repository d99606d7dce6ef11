// Puts the frame count of a PipeWire server's driver on, as if it had been running for longer.
//
//   pipewire-clock FRAMES
#include <pipewire/filter.h>
#include <pipewire/pipewire.h>
#include <stdlib.h>

static struct pw_main_loop* loop;
static uint64_t frames;

static void process(void* data, struct spa_io_position* position) {
  (void)data;
  position->clock.position += frames;
  frames = 0;
  pw_main_loop_quit(loop);
}

int main(int count, char** words) {
  if (count != 2) return EXIT_FAILURE;
  frames = strtoull(words[1], NULL, 10);
  pw_init(NULL, NULL);
  loop = pw_main_loop_new(NULL);
  static const struct pw_filter_events EVENTS = {PW_VERSION_FILTER_EVENTS, .process = process};
  struct pw_filter* filter = pw_filter_new_simple(
      pw_main_loop_get_loop(loop), "clock",
      pw_properties_new(PW_KEY_NODE_ALWAYS_PROCESS, "true", NULL), &EVENTS, NULL);
  if (!filter || pw_filter_connect(filter, PW_FILTER_FLAG_RT_PROCESS, NULL, 0) < 0) {
    return EXIT_FAILURE;
  }
  pw_main_loop_run(loop);
  pw_filter_destroy(filter);
  return EXIT_SUCCESS;
}
