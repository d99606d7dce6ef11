// MP3, by mpg123. libsndfile uses that too, but stops at a length that may be only a guess.
#include <mpg123.h>

#include "base/text.h"
#include "decode/codec.h"

enum { LONGEST_PADDING = 1 << 20 };

static mpg123_handle* new_decoder(void) {
  mpg123_init();  // only versions before 1.27 need it
  mpg123_handle* decoder = mpg123_new(NULL, NULL);
  if (!decoder) return NULL;
  mpg123_param(decoder, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS, 0);
  mpg123_param(decoder, MPG123_RESYNC_LIMIT, LONGEST_PADDING, 0);
  return decoder;
}

static void read_title(mpg123_handle* decoder, AudioInfo* info) {
  mpg123_id3v1* old = NULL;
  mpg123_id3v2* tag = NULL;
  mpg123_id3(decoder, &old, &tag);
  if (tag && tag->title && tag->title->p) {
    text_import(info->title, NAME_SIZE, tag->title->p, tag->title->fill);
  } else if (old) {
    text_import(info->title, NAME_SIZE, old->title, sizeof old->title);
  }
}

// The length that a Xing frame states, or 0. Without one, the length is worked out from the size.
static int64_t stated_frames(mpg123_handle* decoder) {
  const int64_t frames = mpg123_length(decoder);
  mpg123_set_filesize(decoder, -1);
  return mpg123_length(decoder) == frames ? frames : 0;
}

// Files that were joined end to end may differ, and the decoder then converts the later ones.
static bool fix_format(mpg123_handle* decoder, AudioInfo* info) {
  long rate_hz = 0;
  if (mpg123_getformat(decoder, &rate_hz, &info->channels, NULL)) return false;
  info->rate_hz = (int)rate_hz;
  return !mpg123_format_none(decoder) &&
         !mpg123_format(decoder, rate_hz, info->channels, MPG123_ENC_FLOAT_32);
}

static bool open_file(CodecFile* file, Error* error) {
  mpg123_handle* decoder = file->state = new_decoder();
  AudioInfo* info = &file->info;
  if (!decoder) return fail_for_memory(error);
  if (mpg123_open_fd(decoder, file->descriptor) || !fix_format(decoder, info)) {
    return fail(error, NOT_AUDIO);
  }
  const int64_t stated = stated_frames(decoder);
  if (mpg123_scan(decoder)) return fail(error, CUT_SHORT);
  info->frames = mpg123_length(decoder);
  read_title(decoder, info);
  return (double)(stated - info->frames) < MISSING_S * info->rate_hz || fail(error, CUT_SHORT);
}

static int read_frames(CodecFile* file, float* samples, int frames) {
  const size_t frame_bytes = (size_t)file->info.channels * sizeof *samples;
  size_t size = 0;
  int status = MPG123_NEW_FORMAT;
  while (!size && status == MPG123_NEW_FORMAT) {
    status = mpg123_read(file->state, samples, (size_t)frames * frame_bytes, &size);
  }
  return (int)(size / frame_bytes);
}

static void close_file(CodecFile* file) { mpg123_delete(file->state); }

const Codec MP3_CODEC = {open_file, read_frames, close_file};
