// M4A, AAC and WMA, by the ffmpeg command. Its library would load some 130 others into the host.
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"
#include "base/text.h"
#include "decode/ffmpeg_run.h"
#include "decode/headers.h"
#include "decode/packet_list.h"
#include "system/path.h"
#include "system/process.h"

typedef struct {
  char url[PATH_SIZE + 8];
  FfmpegRun* run;      // or NULL until it is read
  int index;           // among that run's files
  bool may_try_alone;  // it shares the run, which has given it nothing yet
} FfmpegFile;

static bool start(Process* process, const char* url, const char* codec, const char* format,
                  Error* error) {
  // clang-format off
  const char* const words[] = {
      "ffmpeg", "-nostdin", "-v", "error", FFMPEG_FORMATS,
      "-i", url, "-map", "0:a:0", "-c:a", codec, "-f", format, "-", NULL};
  // clang-format on
  const int cause = process_start(process, words, !strcmp(codec, "copy"));
  return !cause || fail(error, "cannot run ffmpeg: %s", strerror(cause));
}

static bool read_wav_header(FILE* wav, AudioInfo* info) {
  SF_INFO header = {0};
  SNDFILE* file = sf_open_fd(dup(fileno(wav)), SFM_READ, &header, SF_TRUE);
  if (!file) return false;
  info->channels = header.channels;
  info->rate_hz = header.samplerate;
  const char* title = sf_get_string(file, SF_STR_TITLE);
  if (title) text_import(info->title, NAME_SIZE, title, strlen(title));
  sf_close(file);
  return true;
}

// One ffmpeg lists the packets, which tells the length, while another begins to decode them.
static bool ask_ffmpeg(const char* url, AudioInfo* info, Error* error) {
  Process decoder = {0};
  Process lister = {0};
  const bool started = start(&decoder, url, "pcm_f32le", "wav", error) &&
                       start(&lister, url, "copy", "framecrc", error);
  const PacketList packets = started ? packet_list_read(lister.output) : (PacketList){0};
  const bool has_sound = started && read_wav_header(decoder.output, info);
  process_end(&lister);
  process_end(&decoder);
  if (!started) return false;
  if (!has_sound) {
    return fail(error, NO_SOUND_FOUND);
  }
  info->frames = llround(fmin(packets.end_s - fmax(packets.start_s, 0), 1e9) * info->rate_hz);
  return !packets.damaged || fail(error, CUT_SHORT);
}

static bool open_file(CodecFile* file, Error* error) {
  FfmpegFile* state = file->state = calloc(1, sizeof *state);
  if (!state) return fail_for_memory(error);
  if (!process_can_find("ffmpeg")) {
    return fail(error, "this format needs the ffmpeg command: install the package ffmpeg");
  }
  (void)snprintf(state->url, sizeof state->url, "file:%s", file->path);
  if (wma_is_cut(file->descriptor)) return fail(error, CUT_SHORT);
  return header_read(file->descriptor, &file->info) || ask_ffmpeg(state->url, &file->info, error);
}

void ffmpeg_codec_start(CodecFile* const* files, int count) {
  FfmpegInput inputs[MOST_PIPES] = {0};
  for (int i = 0; i < count; i++) {
    inputs[i] = (FfmpegInput){((FfmpegFile*)files[i]->state)->url, &files[i]->info};
  }
  FfmpegRun* run = count ? ffmpeg_run_start(inputs, count) : NULL;
  for (int i = 0; i < count; i++) {
    FfmpegFile* state = files[i]->state;
    state->run = run;
    state->index = i;
    state->may_try_alone = count > 1;
  }
}

static int read_from_run(CodecFile* file, float* samples, int frames) {
  const FfmpegFile* state = file->state;
  const size_t channels = (size_t)file->info.channels;
  if (!state->run) ffmpeg_codec_start(&file, 1);
  if (!state->run) return 0;
  return (int)(ffmpeg_run_read(state->run, state->index, samples, (size_t)frames * channels) /
               channels);
}

// One file that ffmpeg cannot open stops all the others, so each then tries again by itself.
static int read_frames(CodecFile* file, float* samples, int frames) {
  FfmpegFile* state = file->state;
  const int got = read_from_run(file, samples, frames);
  if (got) state->may_try_alone = false;
  if (!state->may_try_alone) return got;
  if (state->run) ffmpeg_run_leave(state->run);
  state->run = NULL;
  return read_from_run(file, samples, frames);
}

static void close_file(CodecFile* file) {
  const FfmpegFile* state = file->state;
  if (state && state->run) ffmpeg_run_leave(state->run);
  free(file->state);
}

const Codec FFMPEG_CODEC = {open_file, read_frames, NULL, close_file};
