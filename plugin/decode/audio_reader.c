#include "decode/audio_reader.h"

#include <sndfile.h>
#include <soxr.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/numbers.h"
#include "decode/tempo_tag.h"

enum { PIECE_FRAMES = 4096 };
enum { HEAD_BYTES = 2 << 20, TAIL_BYTES = 1 << 16 };  // where tags are, and pictures with them

struct AudioReader {
  SNDFILE* file;
  int descriptor;
  SF_INFO info;
  double rate_hz;
  soxr_t resampler;
  float* piece;
};

void audio_reader_close(AudioReader* reader) {
  if (!reader) return;
  if (reader->file) sf_close(reader->file);
  if (reader->resampler) soxr_delete(reader->resampler);
  free(reader->piece);
  free(reader);
}

static size_t read_piece(void* context, soxr_in_t* data, size_t frames) {
  AudioReader* reader = context;
  *data = reader->piece;
  const sf_count_t got = sf_readf_float(reader->file, reader->piece, (sf_count_t)frames);
  return got > 0 ? (size_t)got : 0;
}

float audio_reader_bpm(const AudioReader* reader) {
  const int descriptor = reader->descriptor;
  SF_LOOP_INFO loop = {0};
  if (sf_command(reader->file, SFC_GET_LOOP_INFO, &loop, sizeof loop) && loop.bpm > 1) {
    return loop.bpm;
  }
  uint8_t* bytes = malloc(HEAD_BYTES);
  if (!bytes) return 0;
  const size_t size = file_size(descriptor);
  const size_t starts[] = {0, size > TAIL_BYTES ? size - TAIL_BYTES : 0};
  float bpm = 0;
  for (int i = 0; bpm == 0 && i < COUNT_OF(starts); i++) {
    bpm = tempo_in_tags(bytes, file_read_at(descriptor, starts[i], bytes, HEAD_BYTES));
  }
  free(bytes);
  return bpm;
}

// A file that was copied only in part still has its whole length in its header.
static bool reaches_its_end(AudioReader* reader) {
  const sf_count_t near_end =
      reader->info.frames - (sf_count_t)(MISSING_S * reader->info.samplerate);
  if (near_end <= 0) return true;
  return sf_seek(reader->file, near_end, SEEK_SET) == near_end &&
         sf_readf_float(reader->file, reader->piece, 1) == 1 && !sf_seek(reader->file, 0, SEEK_SET);
}

static bool check(AudioReader* reader, LoadError* error) {
  const SF_INFO* info = &reader->info;
  if (info->frames < 1) return fail_with(error, "it holds no sound");
  const bool known = info->frames < SF_COUNT_MAX;
  if (known && info->frames / info->samplerate >= (sf_count_t)LONGEST_RECORDING_HOURS * 3600) {
    return fail_with(error, "it lasts longer than the limit of %d hours", LONGEST_RECORDING_HOURS);
  }
  return (known && reaches_its_end(reader)) || fail_with(error, "it is damaged, or cut short");
}

static bool open_file(AudioReader* reader, const char* path, LoadError* error) {
  const char* cause = file_open(path, &reader->descriptor);
  if (cause) return fail_with(error, "%s", cause);
  reader->file = sf_open_fd(reader->descriptor, SFM_READ, &reader->info, SF_TRUE);
  if (!reader->file) return fail_with(error, "it is not WAV, FLAC, Ogg or MP3, or it is damaged");
  reader->piece = calloc((size_t)reader->info.channels, PIECE_FRAMES * sizeof(float));
  if (!reader->piece) return fail_with(error, "out of memory");
  if (!check(reader, error)) return false;
  reader->resampler = soxr_create(reader->info.samplerate, reader->rate_hz,
                                  (unsigned)reader->info.channels, NULL, NULL, NULL, NULL);
  if (!reader->resampler) return fail_with(error, "out of memory");
  soxr_set_input_fn(reader->resampler, read_piece, reader, PIECE_FRAMES);
  return true;
}

AudioReader* audio_reader_open(const char* path, double rate_hz, LoadError* error) {
  AudioReader* reader = calloc(1, sizeof *reader);
  if (!reader) {
    fail_with(error, "out of memory");
    return NULL;
  }
  reader->rate_hz = rate_hz;
  if (open_file(reader, path, error)) return reader;
  audio_reader_close(reader);
  return NULL;
}

int audio_reader_channels(const AudioReader* reader) { return reader->info.channels; }

int64_t audio_reader_frames(const AudioReader* reader) {
  return llround((double)reader->info.frames * reader->rate_hz / reader->info.samplerate);
}

int audio_reader_read(AudioReader* reader, float* samples, int frames) {
  return (int)soxr_output(reader->resampler, samples, (size_t)frames);
}
