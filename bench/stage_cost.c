// What Forebeat Stage costs while it stretches a recording.
//
//   stage-cost < paths    one MIDI file a line, of which it plays a minute of every eighth
#include <sndfile.h>
#include <unistd.h>

#include "meter.h"
#include "midi/smf.h"
#include "model/noise.h"

enum { RATE_HZ = 48000, FILE_HZ = 44100, BLOCK = 128, SECONDS = 60, REPEATS = 3, STRIDE = 8 };
enum { BLOCKS = SECONDS * RATE_HZ / BLOCK, SONG_S = 300 };

// Rubber Band has more to do for more peaks in the spectrum, and noise has the most.
static bool write_noise(const char* path) {
  SF_INFO info = {
      .samplerate = FILE_HZ, .channels = 2, .format = SF_FORMAT_FLAC | SF_FORMAT_PCM_16};
  SNDFILE* file = sf_open(path, SFM_WRITE, &info);
  Noise noise = noise_seeded(1);
  for (int piece = 0; file && piece < 100 * SONG_S; piece++) {
    double samples[2 * FILE_HZ / 100];
    for (int i = 0; i < COUNT_OF(samples); i++) samples[i] = 0.5 * (noise_uniform(&noise) - 0.5);
    sf_write_double(file, samples, COUNT_OF(samples));
  }
  return file && !sf_close(file);
}

typedef struct {
  double ready_s, spent_s, sounded_s, worst_s;
} Cost;

// The work repeats exactly and the machine's interruptions do not, so each block counts at its
// best.
static void play(const char* clip, const Sequence* take, Cost* cost) {
  static double block_s[BLOCKS];
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    Host* host = meter_host(EDITION_STAGE, "backing", RATE_HZ);
    *host_control(host, "clip_bpm") = 110;
    const double asked_s = wall_now_s();
    host_set_text(host, TEXT_CLIP, clip);
    cost->ready_s = fmax(cost->ready_s, wall_now_s() - asked_s);
    size_t next = 0;
    for (int i = 0; i < BLOCKS; i++) {
      host_send_sequence(host, take, &next, 0, host->frame + BLOCK);
      const double before_s = wall_now_s();
      host_run(host, BLOCK);
      block_s[i] = fmin(repeat ? block_s[i] : INFINITY, wall_now_s() - before_s);
      host_work(host);
      if (repeat + 1 < REPEATS || host->out[0][0] == 0) continue;
      cost->spent_s += block_s[i];
      cost->sounded_s += (double)BLOCK / RATE_HZ;
      cost->worst_s = fmax(cost->worst_s, block_s[i]);
    }
    host_free(host);
  }
}

int main(void) {
  char clip[] = "/tmp/forebeat-XXXXXX.flac";
  const int descriptor = mkstemps(clip, (int)strlen(".flac"));
  bool fine = descriptor >= 0 && !close(descriptor) && write_noise(clip);
  Cost cost = {0};
  char path[4096];
  for (int line = 0; fine && fgets(path, sizeof path, stdin); line++) {
    Sequence take;
    path[strcspn(path, "\n")] = '\0';
    if (line % STRIDE) continue;
    fine = !smf_read(path, &take, NULL);
    play(clip, &take, &cost);
    sequence_free(&take);
  }
  unlink(clip);
  printf(
      "Stage, over %.0f s of stretched sound: %.2f %% of a core; worst run() of %d frames %.0f "
      "µs\n",
      cost.sounded_s, 100 * cost.spent_s / cost.sounded_s, BLOCK, 1e6 * cost.worst_s);
  printf("A FLAC file of five minutes was ready within %.0f ms\n", 1000 * cost.ready_s);
  return fine ? EXIT_SUCCESS : EXIT_FAILURE;
}
