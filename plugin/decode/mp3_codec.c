// MP3, by mpg123. libsndfile uses that too, but stops at a length that may be only a guess.
#include <math.h>
#include <mpg123.h>
#include <unistd.h>

#include "base/text.h"
#include "decode/codec.h"

enum { LONGEST_PADDING = 1 << 20, PROBES = 4 };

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

// Files that were joined end to end may differ. The decoder converts their channels, but not their
// rates.
static bool fix_format(mpg123_handle* decoder, AudioInfo* info) {
  long rate_hz = 0;
  if (mpg123_getformat(decoder, &rate_hz, &info->channels, NULL)) return false;
  info->rate_hz = (int)rate_hz;
  return !mpg123_format_none(decoder) &&
         !mpg123_format2(decoder, 0, info->channels, MPG123_ENC_FLOAT_32);
}

static bool keeps_its_rate(mpg123_handle* decoder, const AudioInfo* info) {
  bool keeps = true;
  for (int probe = PROBES; keeps && probe > 0; probe--) {
    struct mpg123_frameinfo frame;
    keeps = mpg123_seek(decoder, (off_t)((info->frames - 1) * probe / PROBES), SEEK_SET) >= 0 &&
            !mpg123_info(decoder, &frame) && frame.rate == info->rate_hz;
  }
  return keeps && !mpg123_seek(decoder, 0, SEEK_SET);
}

static bool open_at_start(CodecFile* file) {
  mpg123_close(file->state);
  return !lseek(file->descriptor, 0, SEEK_SET) && !mpg123_open_fd(file->state, file->descriptor);
}

// Its first piece's Xing frame would cut the rest short.
static bool count_frames(CodecFile* file) {
  mpg123_handle* decoder = file->state;
  double length_s = 0;
  struct mpg123_frameinfo frame;
  mpg123_param(decoder, MPG123_REMOVE_FLAGS, MPG123_GAPLESS, 0);
  if (!open_at_start(file)) return false;
  for (int status = 0;
       (status = mpg123_framebyframe_next(decoder)) == MPG123_OK || status == MPG123_NEW_FORMAT;) {
    if (!mpg123_info(decoder, &frame)) length_s += mpg123_spf(decoder) / (double)frame.rate;
  }
  file->info.frames = llround(length_s * file->info.rate_hz);
  return open_at_start(file);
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
  if (!keeps_its_rate(decoder, info) && !count_frames(file)) return fail(error, CUT_SHORT);
  return (double)(stated - info->frames) < MISSING_S * info->rate_hz || fail(error, CUT_SHORT);
}

static int rate_now_hz(const CodecFile* file) {
  long rate_hz = 0;
  return mpg123_getformat2(file->state, &rate_hz, NULL, NULL, 0) ? file->piece.rate_hz
                                                                 : (int)rate_hz;
}

static bool next_piece(CodecFile* file) {
  const int last_hz = file->piece.rate_hz;
  file->piece.rate_hz = rate_now_hz(file);
  return file->piece.rate_hz != last_hz;
}

static int read_frames(CodecFile* file, float* samples, int frames) {
  const size_t frame_bytes = (size_t)file->info.channels * sizeof *samples;
  size_t size = 0;
  int status = MPG123_NEW_FORMAT;
  while (!size && status == MPG123_NEW_FORMAT && rate_now_hz(file) == file->piece.rate_hz) {
    status = mpg123_read(file->state, samples, (size_t)frames * frame_bytes, &size);
  }
  return (int)(size / frame_bytes);
}

static void close_file(CodecFile* file) { mpg123_delete(file->state); }

const Codec MP3_CODEC = {open_file, read_frames, next_piece, close_file};
