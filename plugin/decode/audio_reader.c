#include "decode/audio_reader.h"

#include <soxr.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/numbers.h"
#include "decode/container.h"
#include "decode/tempo_tag.h"
#include "system/file.h"
#include "system/path.h"
#include "system/pipes.h"

enum { PIECE_FRAMES = 4096 };
enum { HEAD_BYTES = 2 << 20, TAIL_BYTES = 1 << 16 };  // where tags are, and pictures with them
static const float LOUDEST = 1e3F;                    // a file of floats can hold anything

struct AudioReader {
  const Codec* codec;
  CodecFile file;
  double rate_hz;
  double read_s;
  soxr_t resampler;
  float* piece;
};

void audio_reader_close(AudioReader* reader) {
  if (!reader) return;
  if (reader->codec) {
    reader->codec->close(&reader->file);
    close(reader->file.descriptor);
  }
  if (reader->resampler) soxr_delete(reader->resampler);
  free(reader->piece);
  free(reader);
}

// A later piece may be mono where the first was stereo, or the other way round.
static void fit_channels(float* samples, int frames, int from, int to) {
  for (int i = 0; from > to && i < frames * to; i++) samples[i] = samples[i / to * from + i % to];
  for (int i = frames * to - 1; from < to && i >= 0; i--) {
    samples[i] = samples[i / to * from + i % to % from];
  }
}

static size_t read_piece(void* context, soxr_in_t* data, size_t frames) {
  AudioReader* reader = context;
  float* piece = reader->piece;
  const int got = max_int(reader->codec->read(&reader->file, piece, (int)frames), 0);
  const int samples = got * reader->file.info.channels;
  fit_channels(piece, got, reader->file.piece.channels, reader->file.info.channels);
  for (int i = 0; i < samples; i++) piece[i] = fabsf(piece[i]) < LOUDEST ? piece[i] : 0;
  reader->read_s += (double)got / reader->file.piece.rate_hz;
  *data = piece;
  return (size_t)got;
}

static float tagged_bpm(int descriptor) {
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

static bool open_codec(AudioReader* reader, const char* path, Error* error) {
  static const Codec* const CODECS[] = {[CONTAINER_SNDFILE] = &SNDFILE_CODEC,
                                        [CONTAINER_MP3] = &MP3_CODEC,
                                        [CONTAINER_FFMPEG] = &FFMPEG_CODEC};
  CodecFile* file = &reader->file;
  const char* cause = file_open(path, &file->descriptor);
  if (cause) return fail(error, "%s", cause);
  file->path = path;
  reader->codec = CODECS[container_of(file->descriptor, path)];
  if (!reader->codec->open(file, error)) return false;
  file->piece = (PieceFormat){file->info.channels, file->info.rate_hz};
  if (file->info.frames < 1) return fail(error, "it holds no sound");
  return file->info.frames / file->info.rate_hz < (int64_t)LONGEST_RECORDING_HOURS * 3600 ||
         fail(error, "it lasts longer than the limit of %d hours", LONGEST_RECORDING_HOURS);
}

static bool begin_piece(AudioReader* reader) {
  const CodecFile* file = &reader->file;
  if (reader->resampler) soxr_delete(reader->resampler);
  free(reader->piece);
  reader->piece = calloc((size_t)max_int(file->info.channels, file->piece.channels),
                         PIECE_FRAMES * sizeof(float));
  reader->resampler = reader->piece
                          ? soxr_create(file->piece.rate_hz, reader->rate_hz,
                                        (unsigned)file->info.channels, NULL, NULL, NULL, NULL)
                          : NULL;
  if (reader->resampler) soxr_set_input_fn(reader->resampler, read_piece, reader, PIECE_FRAMES);
  return reader->resampler != NULL;
}

static bool open_file(AudioReader* reader, const char* path, double rate_hz, Error* error) {
  const AudioInfo* info = &reader->file.info;
  if (!open_codec(reader, path, error)) return false;
  reader->rate_hz = rate_hz > 0 ? rate_hz : info->rate_hz;
  return begin_piece(reader) || fail_for_memory(error);
}

AudioReader* audio_reader_open(const char* path, double rate_hz, Error* error) {
  AudioReader* reader = calloc(1, sizeof *reader);
  if (!reader) {
    fail_for_memory(error);
    return NULL;
  }
  if (open_file(reader, path, rate_hz, error)) return reader;
  audio_reader_close(reader);
  return NULL;
}

const AudioInfo* audio_reader_info(const AudioReader* reader) { return &reader->file.info; }

float audio_reader_bpm(const AudioReader* reader, const char* path) {
  float bpm = reader->file.info.bpm;
  if (bpm == 0) bpm = tagged_bpm(reader->file.descriptor);
  return bpm > 0 ? bpm : tempo_in_name(file_name(path));
}

int64_t audio_reader_frames(const AudioReader* reader) {
  return llround((double)reader->file.info.frames * reader->rate_hz / reader->file.info.rate_hz);
}

int audio_reader_read(AudioReader* reader, float* samples, int frames) {
  int got = 0;
  while (reader->resampler) {
    got += (int)soxr_output(reader->resampler,
                            samples + (size_t)got * (size_t)reader->file.info.channels,
                            (size_t)(frames - got));
    if (got == frames || !reader->codec->next || !reader->codec->next(&reader->file)) break;
    begin_piece(reader);
  }
  return got;
}

bool audio_reader_check_end(const AudioReader* reader, Error* error) {
  const AudioInfo* info = &reader->file.info;
  return (double)info->frames / info->rate_hz - reader->read_s < MISSING_S ||
         fail(error, "it is damaged at %.0f s", reader->read_s);
}

void audio_readers_start(AudioReader* const* readers, int count) {
  CodecFile* files[MOST_PIPES];
  int shared = 0;
  for (int i = 0; i < count && shared < MOST_PIPES; i++) {
    if (readers[i]->codec == &FFMPEG_CODEC) files[shared++] = &readers[i]->file;
  }
  ffmpeg_codec_start(files, shared);
}
