#include "decode/ffmpeg_run.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "system/process.h"

enum { WORDS_A_FILE = 16, NUMBER_SIZE = 24 };

struct FfmpegRun {
  Process process;
  Pipes pipes;
  int readers;
};

typedef struct {
  int count;
  const char* at[WORDS_A_FILE * (MOST_PIPES + 1)];
  char numbers[WORDS_A_FILE * (MOST_PIPES + 1)][NUMBER_SIZE];
} Words;

static void add(Words* words, const char* const* more) {
  while (*more) words->at[words->count++] = *more++;
}

static void add_number(Words* words, const char* before, int number, const char* after) {
  char* text = words->numbers[words->count];
  (void)snprintf(text, NUMBER_SIZE, "%s%d%s", before, number, after);
  words->at[words->count++] = text;
}

// A number of channels would also be taken for a layout, to which surround sound would be remixed.
static void add_output(Words* words, int index, const AudioInfo* info, int pipe) {
  add(words, (const char*[]){"-map", NULL});
  add_number(words, "", index, ":a:0");
  if (info->channels <= 2) {
    add(words, (const char*[]){"-ac", info->channels == 1 ? "1" : "2", NULL});
  }
  add(words, (const char*[]){"-f", "f32le", "-flush_packets", "0", "-ar", NULL});
  add_number(words, "", info->rate_hz, "");
  add_number(words, "pipe:", pipe, "");
}

static bool start(FfmpegRun* run, const FfmpegInput* inputs, int count) {
  Words words = {0};
  add(&words, (const char*[]){"ffmpeg", "-nostdin", "-v", "error", "-filter_threads", "1", NULL});
  for (int i = 0; i < count; i++) {
    add(&words, (const char*[]){FFMPEG_FORMATS, "-i", inputs[i].url, NULL});
  }
  for (int i = 0; i < count; i++) add_output(&words, i, inputs[i].info, run->pipes.at[i].write_end);
  return !process_start_with_pipes(&run->process, words.at, &run->pipes);
}

FfmpegRun* ffmpeg_run_start(const FfmpegInput* inputs, int count) {
  FfmpegRun* run = calloc(1, sizeof *run);
  if (!run) return NULL;
  run->readers = count;
  if (!pipes_open(&run->pipes, count) && start(run, inputs, count)) return run;
  pipes_close(&run->pipes);
  free(run);
  return NULL;
}

size_t ffmpeg_run_read(FfmpegRun* run, int index, float* samples, size_t count) {
  return pipes_read(&run->pipes, index, samples, count * sizeof *samples) / sizeof *samples;
}

void ffmpeg_run_leave(FfmpegRun* run) {
  if (--run->readers) return;
  pipes_close(&run->pipes);
  process_end(&run->process);
  free(run);
}
