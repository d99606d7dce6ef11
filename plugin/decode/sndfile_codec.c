// WAV, AIFF, FLAC, Ogg and the like, by libsndfile.
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "decode/codec.h"
#include "decode/container.h"

enum { PIECE_SAMPLES = 8192 };

static void close_file(CodecFile* file) {
  if (file->state) sf_close(file->state);
  file->state = NULL;
}

static bool open_at_start(CodecFile* file, SF_INFO* info) {
  close_file(file);
  *info = (SF_INFO){0};
  // It closes a descriptor that it cannot read, even when it is told not to.
  if (!lseek(file->descriptor, 0, SEEK_SET)) {
    file->state = sf_open_fd(dup(file->descriptor), SFM_READ, info, SF_TRUE);
  }
  return file->state != NULL;
}

// A FLAC file that was written to a pipe states no length.
static bool count_frames(CodecFile* file) {
  float piece[PIECE_SAMPLES];
  const sf_count_t most = PIECE_SAMPLES / file->info.channels;
  file->info.frames = 0;
  for (sf_count_t got = most; got == most; file->info.frames += got) {
    got = sf_readf_float(file->state, piece, most);
    if (sf_error(file->state)) return false;
  }
  return open_at_start(file, &(SF_INFO){0});
}

// One that was copied only in part still states its whole length.
static bool reaches_its_end(const CodecFile* file) {
  float frame[PIECE_SAMPLES];
  const sf_count_t near_end = file->info.frames - (sf_count_t)(MISSING_S * file->info.rate_hz);
  if (near_end <= 0) return true;
  return sf_seek(file->state, near_end, SEEK_SET) == near_end &&
         sf_readf_float(file->state, frame, 1) == 1 && !sf_seek(file->state, 0, SEEK_SET);
}

static void read_markers(CodecFile* file) {
  typedef SF_CUES_VAR(MOST_SECTIONS) Cues;
  Cues* cues = calloc(1, sizeof *cues);
  if (cues && sf_command(file->state, SFC_GET_CUE, cues, sizeof *cues)) {
    for (uint32_t i = 0; i < cues->cue_count && i < MOST_SECTIONS; i++) {
      const SF_CUE_POINT* cue = &cues->cue_points[i];
      markers_add(&file->info.markers, (double)cue->sample_offset / file->info.rate_hz, cue->name,
                  sizeof cue->name);
    }
  }
  free(cues);
}

static bool open_file(CodecFile* file, Error* error) {
  SF_INFO info;
  if (container_is_cut(file->descriptor)) return fail(error, CUT_SHORT);
  if (!open_at_start(file, &info)) return fail(error, NOT_AUDIO);
  file->info.channels = info.channels;
  file->info.rate_hz = info.samplerate;
  file->info.frames = info.frames;
  if (!(info.frames < SF_COUNT_MAX ? reaches_its_end(file) : count_frames(file))) {
    return fail(error, CUT_SHORT);
  }
  SF_LOOP_INFO loop = {0};
  if (sf_command(file->state, SFC_GET_LOOP_INFO, &loop, sizeof loop) && loop.bpm > 1) {
    file->info.bpm = loop.bpm;
  }
  const char* title = sf_get_string(file->state, SF_STR_TITLE);
  if (title) text_import(file->info.title, NAME_SIZE, title, strlen(title));
  read_markers(file);
  return true;
}

static int read_frames(CodecFile* file, float* samples, int frames) {
  return (int)sf_readf_float(file->state, samples, frames);
}

const Codec SNDFILE_CODEC = {open_file, read_frames, close_file};
