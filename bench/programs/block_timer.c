// Preloaded into the app, it times each of JACK's calls of the audio thread. At the end it writes a
// line for each to the file $BLOCK_LOG:
//
//   START_S DURATION_S CLICK_S HOLD_UPS
//
// Times are on the monotonic clock. A click is any sound that begins on out_3, and its time is when
// JACK says that it is heard, or else 0. A hold-up is a page fault or a switch to another thread.
#include <dlfcn.h>
#include <jack/jack.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "system/wall_clock.h"

enum { MOST_BLOCKS = 1 << 19, QUIET_FRAMES = 4800 };
static const float LOUD = 0.01F;

static struct {
  double start_s, duration_s, click_s;
  long hold_ups;
} blocks[MOST_BLOCKS];
static int count;
static jack_client_t* timed_client;
static jack_port_t* ears;
static JackProcessCallback process;

static double find_click_s(jack_nframes_t frames) {
  static unsigned quiet = QUIET_FRAMES;
  const float* samples = jack_port_get_buffer(ears, frames);
  double click_s = 0;
  for (jack_nframes_t i = 0; i < frames; i++, quiet++) {
    if (fabsf(samples[i]) < LOUD) continue;
    if (quiet >= QUIET_FRAMES) {
      jack_latency_range_t latency;
      jack_port_get_latency_range(ears, JackPlaybackLatency, &latency);
      const double ahead = (double)(i + latency.max) - jack_frames_since_cycle_start(timed_client);
      click_s = wall_now_s() + ahead / jack_get_sample_rate(timed_client);
    }
    quiet = 0;
  }
  return click_s;
}

static long count_hold_ups(void) {
  struct rusage usage;
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_minflt + usage.ru_majflt + usage.ru_nvcsw + usage.ru_nivcsw;
}

static int timed(jack_nframes_t frames, void* data) {
  const long hold_ups = count_hold_ups();
  const double start_s = wall_now_s();
  const int result = process(frames, data);
  if (count == MOST_BLOCKS) return result;
  blocks[count].start_s = start_s;
  blocks[count].duration_s = wall_now_s() - start_s;
  blocks[count].hold_ups = count_hold_ups() - hold_ups;
  blocks[count++].click_s = ears ? find_click_s(frames) : 0;
  return result;
}

__attribute__((visibility("default"))) int jack_set_process_callback(
    jack_client_t* client, JackProcessCallback process_callback, void* arg) {
  int (*real)(jack_client_t*, JackProcessCallback, void*) = NULL;
  *(void**)&real = dlsym(RTLD_NEXT, "jack_set_process_callback");
  memset(blocks, 0, sizeof blocks);
  timed_client = client;
  ears = jack_port_by_name(client, "forebeat:out_3");
  process = process_callback;
  return real(client, timed, arg);
}

__attribute__((destructor)) static void write_log(void) {
  const char* path = count ? getenv("BLOCK_LOG") : NULL;
  FILE* log = path ? fopen(path, "w") : NULL;
  for (int i = 0; log && i < count; i++) {
    (void)fprintf(log, "%.6f %.7f %.6f %ld\n", blocks[i].start_s, blocks[i].duration_s,
                  blocks[i].click_s, blocks[i].hold_ups);
  }
  if (log) (void)fclose(log);
}
