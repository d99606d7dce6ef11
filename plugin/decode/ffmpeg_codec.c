// M4A, AAC and WMA, by the ffmpeg command. Its library would load some 130 others into the host.
#include <errno.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"
#include "base/text.h"
#include "decode/codec.h"
#include "decode/packet_list.h"
#include "system/path.h"
#include "system/process.h"

// It may take the file for nothing else, such as a playlist that names a server.
static bool start(Process* process, const char* path, const char* codec, const char* format,
                  Error* error) {
  char input[PATH_SIZE + 8];
  (void)snprintf(input, sizeof input, "file:%s", path);
  // clang-format off
  const char* const words[] = {
      "ffmpeg", "-nostdin", "-v", "error", "-format_whitelist", "mov,aac,asf,matroska",
      "-i", input, "-map", "0:a:0", "-c:a", codec, "-f", format, "-", NULL};
  // clang-format on
  const int cause = process_start(process, words, !strcmp(codec, "copy"));
  if (cause == ENOENT) {
    return fail(error, "this format needs the ffmpeg command: install the package ffmpeg");
  }
  return !cause || fail(error, "cannot run ffmpeg: %s", strerror(cause));
}

// libsndfile reads only the header: it would stop after the 4 GB that a WAV file can state.
static bool read_header(FILE* wav, AudioInfo* info) {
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

// One ffmpeg lists the packets, which is quick, while another begins to decode them.
static bool open_file(CodecFile* file, Error* error) {
  Process* decoder = file->state = calloc(1, sizeof *decoder);
  Process lister = {0};
  if (!decoder) return fail_for_memory(error);
  if (!start(decoder, file->path, "pcm_f32le", "wav", error) ||
      !start(&lister, file->path, "copy", "framecrc", error)) {
    return false;
  }
  const PacketList packets = packet_list_read(lister.output);
  process_end(&lister);
  if (!read_header(decoder->output, &file->info)) {
    return fail(error, "ffmpeg finds no sound in it: it may be cut short, or copy-protected");
  }
  file->info.frames = llround(fmin(packets.end_s, 1e9) * file->info.rate_hz);
  return !packets.damaged || fail(error, CUT_SHORT);
}

static int read_frames(CodecFile* file, float* samples, int frames) {
  const Process* decoder = file->state;
  return (int)fread(samples, (size_t)file->info.channels * sizeof *samples, (size_t)frames,
                    decoder->output);
}

static void close_file(CodecFile* file) {
  if (file->state) process_end(file->state);
  free(file->state);
}

const Codec FFMPEG_CODEC = {open_file, read_frames, close_file};
