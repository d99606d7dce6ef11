// CPU time beside aubio's tempo tracker, the worst run(), and memory.
//
//   cost < paths    one MIDI file a line; each is cut at a minute
#include <stdlib.h>

#include "aubio_tracker.h"
#include "base/noise.h"
#include "measure.h"
#include "midi/smf.h"

#define RATE_HZ 48000
enum { LONGEST_S = 60 };

static int64_t frames_of(const Sequence* take) {
  return (int64_t)(fmin(take->end_s, LONGEST_S) * RATE_HZ);
}

// aubio's work does not depend on what it hears, so a burst of noise on each note will do.
static double time_aubio(const Sequence* take, int64_t frames) {
  fvec_t* audio = new_fvec((uint_t)frames + HOP);
  Noise noise = noise_seeded(1);
  double level = 0;
  size_t next = 0;
  for (int64_t i = 0; i < frames; i++) {
    level *= 0.9995;
    for (; next < take->count && take->events[next].time_s * RATE_HZ <= (double)i; next++) {
      if (is_note_on(event_message(take, &take->events[next]))) level = 1;
    }
    audio->data[i] = (float)((level + 1e-3) * (noise_uniform(&noise) - 0.5));
  }
  const double spent_s = rival_cpu_s((fvec_t){(uint_t)frames, audio->data}, RATE_HZ);
  del_fvec(audio);
  return spent_s;
}

static double time_plugin(const char* preset, const void* input, uint32_t block, double* block_s) {
  const Sequence* take = input;
  const int64_t frames = frames_of(take);
  Host* host = measure_host(PLUGIN_MIDI, preset, RATE_HZ);
  size_t next = 0;
  const double start_s = cpu_s();
  for (size_t i = 0; host->frame < frames; i++) {
    host_send_sequence(host, take, &next, 0, host->frame + block);
    measure_run(host, block, block_s, i);
  }
  const double spent_s = cpu_s() - start_s;
  host_free(host);
  return spent_s;
}

static void report_storm(const char* preset) {
  Sequence storm = {0};
  Noise noise = noise_seeded(1);
  for (int i = 0; i < 100000; i++) {
    const uint8_t bytes[] = {0x99, (uint8_t)(128 * noise_uniform(&noise)),
                             (uint8_t)(1 + 127 * noise_uniform(&noise))};
    sequence_add(&storm, i / 10000.0, 0, bytes, sizeof bytes);
  }
  printf("%s in a storm of 10,000 notes a second: worst run() %.0f µs\n", preset,
         1e6 * worst_block_s(time_plugin, preset, &storm, frames_of(&storm)));
  sequence_free(&storm);
}

int main(void) {
  static const char* const PRESETS[] = {"click", "shadow"};
  double music_s = 0;
  double aubio_s = 0;
  double spent_s[2][2] = {{0}};
  double worst_s[2] = {0};
  char path[4096];
  while (fgets(path, sizeof path, stdin)) {
    Sequence take;
    path[strcspn(path, "\n")] = '\0';
    if (smf_read(path, &take, NULL)) return EXIT_FAILURE;
    const int64_t frames = frames_of(&take);
    music_s += (double)frames / RATE_HZ;
    aubio_s += time_aubio(&take, frames);
    for (int p = 0; p < COUNT_OF(PRESETS); p++) {
      spent_s[p][0] += time_plugin(PRESETS[p], &take, HOP, NULL);
      spent_s[p][1] += time_plugin(PRESETS[p], &take, SMALL_BLOCK, NULL);
      worst_s[p] = fmax(worst_s[p], worst_block_s(time_plugin, PRESETS[p], &take, frames));
    }
    sequence_free(&take);
  }
  printf("aubio: %.3f %% of a core, over %.0f s of music\n", 100 * aubio_s / music_s, music_s);
  for (int p = 0; p < COUNT_OF(PRESETS); p++) {
    printf("%s: %.3f %% of a core, %.2f of aubio's (%.2f in blocks of 64); worst run() %.0f µs\n",
           PRESETS[p], 100 * spent_s[p][0] / music_s, spent_s[p][0] / aubio_s,
           spent_s[p][1] / aubio_s, 1e6 * worst_s[p]);
  }
  report_storm("shadow");
  report_storm("rivest-bengio");
  const size_t before = heap_bytes();
  Host* host = measure_host(PLUGIN_MIDI, "click", RATE_HZ);
  printf("An instance: %.2f MB of heap, with its host's buffers\n",
         (double)(heap_bytes() - before) / 1e6);
  host_free(host);
  return EXIT_SUCCESS;
}
