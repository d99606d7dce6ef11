#include "sound/decoder.h"

#include <sndfile.h>
#include <soxr.h>
#include <stdlib.h>
#include <unistd.h>

#include "midi/file.h"
#include "model/numbers.h"
#include "show/files.h"
#include "sound/tempo_tag.h"

enum { PIECE_FRAMES = 4096, FRAMES_AT_ONCE = 1 << 20, MOST_CHANNELS = 2 };
enum { HEAD_BYTES = 2 << 20, TAIL_BYTES = 1 << 16 };  // where tags are, and pictures with them

typedef struct {
  Recording recording;
  int16_t* samples;
  SNDFILE* file;  ///< until it has all been read
  soxr_t resampler;
  float piece[PIECE_FRAMES * MOST_CHANNELS];
} Source;

static void close_file(Source* source) {
  if (source->file) sf_close(source->file);
  if (source->resampler) soxr_delete(source->resampler);
  source->file = NULL;
  source->resampler = NULL;
}

static void free_recording(Recording* recording) {
  Source* source = (Source*)recording;
  close_file(source);
  free(source->samples);
  free(source);
}

static size_t read_piece(void* context, soxr_in_t* data, size_t frames) {
  Source* source = context;
  *data = source->piece;
  const sf_count_t got = sf_readf_float(source->file, source->piece, (sf_count_t)frames);
  return got > 0 ? (size_t)got : 0;
}

static float tagged_bpm(SNDFILE* file, int descriptor) {
  SF_LOOP_INFO loop = {0};
  if (sf_command(file, SFC_GET_LOOP_INFO, &loop, sizeof loop) && loop.bpm > 1) return loop.bpm;
  uint8_t* bytes = malloc(HEAD_BYTES);
  if (!bytes) return 0;
  const off_t position = lseek(descriptor, 0, SEEK_CUR);
  const off_t size = lseek(descriptor, 0, SEEK_END);
  lseek(descriptor, position, SEEK_SET);
  const off_t starts[] = {0, size > TAIL_BYTES ? size - TAIL_BYTES : 0};
  float bpm = 0;
  for (int i = 0; bpm == 0 && i < COUNT_OF(starts); i++) {
    const ssize_t got = pread(descriptor, bytes, HEAD_BYTES, starts[i]);
    bpm = got > 0 ? tempo_in_tags(bytes, (size_t)got) : 0;
  }
  free(bytes);
  return bpm;
}

// A file that was copied only in part still has its whole length in its header.
static bool reaches_its_end(Source* source, const SF_INFO* info) {
  const sf_count_t near_end = info->frames - (sf_count_t)(MISSING_S * info->samplerate);
  if (near_end <= 0) return true;
  return sf_seek(source->file, near_end, SEEK_SET) == near_end &&
         sf_readf_float(source->file, source->piece, 1) == 1 && !sf_seek(source->file, 0, SEEK_SET);
}

static bool check(Source* source, const SF_INFO* info, Cause* cause) {
  if (info->channels > MOST_CHANNELS) {
    return fail_with(cause, "it has %d channels, and must be mono or stereo", info->channels);
  }
  if (info->frames < 1) return fail_with(cause, "it holds no sound");
  const bool known = info->frames < SF_COUNT_MAX;
  if (known && info->frames / info->samplerate >= (sf_count_t)LONGEST_RECORDING_HOURS * 3600) {
    return fail_with(cause, "it lasts longer than the limit of %d hours", LONGEST_RECORDING_HOURS);
  }
  return (known && reaches_its_end(source, info)) ||
         fail_with(cause, "it is damaged, or cut short");
}

static bool open_source(Source* source, const char* path, Cause* cause) {
  Recording* recording = &source->recording;
  int descriptor = -1;
  const char* error = file_open(path, &descriptor);
  if (error) return fail_with(cause, "%s", error);
  SF_INFO info = {0};
  source->file = sf_open_fd(descriptor, SFM_READ, &info, SF_TRUE);
  if (!source->file) return fail_with(cause, "it is not WAV, FLAC, Ogg or MP3, or it is damaged");
  if (!check(source, &info, cause)) return false;
  recording->bpm = tagged_bpm(source->file, descriptor);
  if (recording->bpm == 0) recording->bpm = tempo_in_name(file_name(path));
  recording->channels = info.channels;
  recording->frames = llround((double)info.frames * recording->rate_hz / info.samplerate);
  recording->samples = source->samples =
      calloc((size_t)recording->frames + 1, (size_t)info.channels * sizeof(int16_t));
  soxr_io_spec_t types = soxr_io_spec(SOXR_FLOAT32_I, SOXR_INT16_I);
  types.flags |= SOXR_NO_DITHER;
  source->resampler = soxr_create(info.samplerate, recording->rate_hz, (unsigned)info.channels,
                                  NULL, &types, NULL, NULL);
  if (!source->samples || !source->resampler) return fail_with(cause, "out of memory");
  soxr_set_input_fn(source->resampler, read_piece, source, PIECE_FRAMES);
  return true;
}

static Recording* open_recording(const char* path, double rate_hz, Cause* cause) {
  Source* source = calloc(1, sizeof *source);
  if (!source) {
    fail_with(cause, "out of memory");
    return NULL;
  }
  source->recording.rate_hz = rate_hz;
  source->recording.owners = 1;
  source->recording.decoder = &SOUND_FILES;
  if (open_source(source, path, cause)) return &source->recording;
  free_recording(&source->recording);
  return NULL;
}

static bool decode(Recording* recording, Cause* cause) {
  Source* source = (Source*)recording;
  const int64_t done = atomic_load(&recording->decoded);
  const size_t wanted = (size_t)fmin((double)(recording->frames - done), FRAMES_AT_ONCE);
  const size_t got =
      soxr_output(source->resampler, source->samples + done * recording->channels, wanted);
  const int64_t reached = done + (int64_t)got;
  atomic_store(&recording->decoded, got < wanted ? recording->frames : reached);
  if (!recording_is_whole(recording)) return true;
  close_file(source);
  return (double)(recording->frames - reached) < MISSING_S * recording->rate_hz ||
         fail_with(cause, "it is damaged at %.0f s", (double)reached / recording->rate_hz);
}

const Decoder SOUND_FILES = {open_recording, decode, free_recording};
