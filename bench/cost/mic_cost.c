// What hearing and following cost, beside aubio's tempo tracker on the same sound.
//
//   mic-cost FILE...    each is cut at a minute

#include "app/render/mic_file.h"
#include "aubio_tracker.h"
#include "measure.h"

enum { LONGEST_S = 60 };

typedef struct {
  double rate_hz;
  uint32_t frames;  // a whole number of hops
  float* samples;
} Audio;

static Audio read_audio(const char* path) {
  MicFile file;
  Error error;
  if (!mic_file_open(&file, path, &error)) {
    (void)fprintf(stderr, "mic-cost: %s: %s\n", path, error.text);
    exit(EXIT_FAILURE);
  }
  const uint32_t frames = HOP * (uint32_t)(fmin(file.length_s, LONGEST_S) * file.rate_hz / HOP);
  const Audio audio = {file.rate_hz, frames, malloc(frames * sizeof(float))};
  if (!audio.samples || !mic_file_read(&file, audio.samples, frames, &(Error){0})) {
    exit(EXIT_FAILURE);
  }
  mic_file_close(&file);
  return audio;
}

static double time_plugin(const char* preset, const void* input, uint32_t block, double* block_s) {
  const Audio audio = *(const Audio*)input;
  Host* host = measure_host(PLUGIN_STAGE, preset, audio.rate_hz);
  const double start_s = cpu_s();
  for (uint32_t i = 0; i < audio.frames / block; i++) {
    memcpy(host->mic, audio.samples + host->frame, block * sizeof(float));
    measure_run(host, block, block_s, i);
  }
  const double spent_s = cpu_s() - start_s;
  host_free(host);
  return spent_s;
}

int main(int count, char** words) {
  static const char* const PRESETS[] = {"click", "shadow"};
  double music_s = 0, aubio_s = 0;
  double spent_s[COUNT_OF(PRESETS)] = {0}, worst_s[COUNT_OF(PRESETS)] = {0};
  for (int file = 1; file < count; file++) {
    const Audio audio = read_audio(words[file]);
    music_s += audio.frames / audio.rate_hz;
    aubio_s += rival_cpu_s((fvec_t){audio.frames, audio.samples}, (uint_t)audio.rate_hz);
    for (int p = 0; p < COUNT_OF(PRESETS); p++) {
      spent_s[p] += time_plugin(PRESETS[p], &audio, HOP, NULL);
      worst_s[p] = fmax(worst_s[p], worst_block_s(time_plugin, PRESETS[p], &audio, audio.frames));
    }
    free(audio.samples);
  }
  printf("aubio: %.3f %% of a core, over %.0f s of sound\n", 100 * aubio_s / music_s, music_s);
  for (int p = 0; p < COUNT_OF(PRESETS); p++) {
    printf("%s by microphone: %.3f %% of a core, %.2f of aubio's; worst run() %.0f µs\n",
           PRESETS[p], 100 * spent_s[p] / music_s, spent_s[p] / aubio_s, 1e6 * worst_s[p]);
  }
  return EXIT_SUCCESS;
}
