// WAV, AIFF, FLAC, Ogg and the like, by libsndfile.
#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "decode/codec.h"
#include "decode/container.h"

enum { PIECE_SAMPLES = 8192 };

typedef struct {
  FileView view;
  SNDFILE* sound;
  SF_INFO info;
} SoundFile;

static void close_file(CodecFile* file) {
  SoundFile* state = file->state;
  if (state && state->sound) sf_close(state->sound);
  free(state);
}

static bool open_piece(SoundFile* state) {
  if (state->sound) sf_close(state->sound);
  state->sound = file_view_open(&state->view, &state->info);
  return state->sound != NULL;
}

// Gives -1 at damage.
static sf_count_t count_frames(SoundFile* state) {
  float piece[PIECE_SAMPLES];
  const sf_count_t most = PIECE_SAMPLES / state->info.channels;
  sf_count_t frames = 0;
  for (sf_count_t got = most; got == most; frames += got) {
    got = sf_readf_float(state->sound, piece, most);
    if (sf_error(state->sound)) return -1;
  }
  return open_piece(state) ? frames : -1;
}

// One that was copied only in part still states its whole length. A FLAC file that was written to
// a pipe states none. Gives -1 if it is cut short.
static sf_count_t frames_of_piece(SoundFile* state) {
  float frame[PIECE_SAMPLES];
  const sf_count_t stated = state->info.frames;
  const sf_count_t near_end = stated - (sf_count_t)(MISSING_S * state->info.samplerate);
  if (stated == SF_COUNT_MAX) return count_frames(state);
  const bool is_whole = near_end <= 0 || (sf_seek(state->sound, near_end, SEEK_SET) == near_end &&
                                          sf_readf_float(state->sound, frame, 1) == 1 &&
                                          !sf_seek(state->sound, 0, SEEK_SET));
  return is_whole ? stated : -1;
}

// It is left at the start of its first piece.
static bool add_up_pieces(SoundFile* state, AudioInfo* info) {
  SoundFile later = {.view = state->view};
  sf_count_t frames = info->frames = frames_of_piece(state);
  for (bool is_cut = false; frames >= 0 && container_next_piece(&later.view, &is_cut);) {
    frames = !is_cut && open_piece(&later) ? frames_of_piece(&later) : -1;
    if (frames > 0) {
      info->frames += llround(fmin((double)frames * info->rate_hz / later.info.samplerate, 1e12));
    }
  }
  if (later.sound) sf_close(later.sound);
  return frames >= 0;
}

static void read_markers(SNDFILE* sound, CodecFile* file) {
  typedef SF_CUES_VAR(MOST_SECTIONS) Cues;
  Cues* cues = calloc(1, sizeof *cues);
  if (cues && sf_command(sound, SFC_GET_CUE, cues, sizeof *cues)) {
    for (uint32_t i = 0; i < cues->cue_count && i < MOST_SECTIONS; i++) {
      const SF_CUE_POINT* cue = &cues->cue_points[i];
      markers_add(&file->info.markers, (double)cue->sample_offset / file->info.rate_hz, cue->name,
                  sizeof cue->name);
    }
  }
  free(cues);
}

static bool open_file(CodecFile* file, Error* error) {
  SoundFile* state = file->state = calloc(1, sizeof *state);
  if (!state) return fail_for_memory(error);
  if (!container_first_piece(file->descriptor, &state->view)) return fail(error, CUT_SHORT);
  if (!open_piece(state)) return fail(error, NOT_AUDIO);
  file->info.channels = state->info.channels;
  file->info.rate_hz = state->info.samplerate;
  if (!add_up_pieces(state, &file->info)) return fail(error, CUT_SHORT);
  SF_LOOP_INFO loop = {0};
  if (sf_command(state->sound, SFC_GET_LOOP_INFO, &loop, sizeof loop) && loop.bpm > 1) {
    file->info.bpm = loop.bpm;
  }
  const char* title = sf_get_string(state->sound, SF_STR_TITLE);
  if (title) text_import(file->info.title, NAME_SIZE, title, strlen(title));
  read_markers(state->sound, file);
  return true;
}

static int read_frames(CodecFile* file, float* samples, int frames) {
  const SoundFile* state = file->state;
  return state->sound ? (int)sf_readf_float(state->sound, samples, frames) : 0;
}

static bool next_piece(CodecFile* file) {
  SoundFile* state = file->state;
  if (!container_next_piece(&state->view, &(bool){0}) || !open_piece(state)) return false;
  file->piece = (PieceFormat){state->info.channels, state->info.samplerate};
  return true;
}

const Codec SNDFILE_CODEC = {open_file, read_frames, next_piece, close_file};
