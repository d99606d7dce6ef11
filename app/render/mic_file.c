#include "app/render/mic_file.h"

#include <string.h>

#if FOREBEAT_SOUND

enum { PIECE_SAMPLES = 16384 };
static const double LOWEST_RATE_HZ = 8000, HIGHEST_RATE_HZ = 768000;

bool mic_file_open(MicFile* mic, const char* path, Error* error) {
  AudioReader* file = audio_reader_open(path, 0, error);
  if (!file) return false;
  const AudioInfo* info = audio_reader_info(file);
  *mic = (MicFile){path, file, info->rate_hz, (double)info->frames / info->rate_hz};
  if (mic->rate_hz >= LOWEST_RATE_HZ && mic->rate_hz <= HIGHEST_RATE_HZ) return true;
  mic_file_close(mic);
  return fail(error, "its sample rate is not from 8 to 768 kHz");
}

void mic_file_close(MicFile* mic) {
  audio_reader_close(mic->file);
  mic->file = NULL;
}

bool mic_file_read(MicFile* mic, float* samples, uint32_t frames, Error* error) {
  static float piece[PIECE_SAMPLES];
  const int channels = audio_reader_info(mic->file)->channels;
  memset(samples, 0, frames * sizeof *samples);
  for (int left = (int)frames; left > 0;) {
    const int got = audio_reader_read(mic->file, piece, min_int(left, PIECE_SAMPLES / channels));
    if (!got) {
      return audio_reader_check_end(mic->file, error) ||
             fail(error, "cannot read %s: %s", mic->path, error->text);
    }
    for (int i = 0; i < got * channels; i++) samples[i / channels] += piece[i] / (float)channels;
    samples += got;
    left -= got;
  }
  return true;
}

#else

bool mic_file_open(MicFile* mic, const char* path, Error* error) {
  *mic = (MicFile){.path = path};
  return fail(error, "sound needs Forebeat Stage, which was left out of this build");
}

void mic_file_close(MicFile* mic) { (void)mic; }

bool mic_file_read(MicFile* mic, float* samples, uint32_t frames, Error* error) {
  memset(samples, 0, frames * sizeof *samples);
  return fail(error, "cannot read %s in this build", mic->path);
}

#endif
