#include "app/render/mic_file.h"

#include "base/file.h"
#include "decode/audio_reader.h"
#include "host-test/complain.h"

#if FOREBEAT_SOUND
#include <sndfile.h>

enum { PIECE_SAMPLES = 16384 };
static const double LOWEST_RATE_HZ = 8000, HIGHEST_RATE_HZ = 768000;

const char* mic_file_open(MicFile* mic, const char* path) {
  SF_INFO info = {0};
  int descriptor = -1;
  const char* error = file_open(path, &descriptor);
  if (error) return error;
  SNDFILE* file = sf_open_fd(descriptor, SFM_READ, &info, SF_TRUE);
  if (!file) return sf_strerror(NULL);
  *mic = (MicFile){
      path,       file, info.channels, info.samplerate, (double)info.frames / info.samplerate,
      info.frames};
  if (mic->rate_hz >= LOWEST_RATE_HZ && mic->rate_hz <= HIGHEST_RATE_HZ) return NULL;
  mic_file_close(mic);
  return "its sample rate is not from 8 to 768 kHz";
}

void mic_file_close(MicFile* mic) {
  if (mic->file) sf_close(mic->file);
  mic->file = NULL;
}

bool mic_file_read(MicFile* mic, float* samples, uint32_t frames) {
  static float piece[PIECE_SAMPLES];
  memset(samples, 0, frames * sizeof *samples);
  for (int left = (int)frames; left > 0 && mic->frames_left > 0;) {
    const int got =
        (int)sf_readf_float(mic->file, piece, min_int(left, PIECE_SAMPLES / mic->channels));
    if (got <= 0) {
      const double missing_s = (double)mic->frames_left / mic->rate_hz;
      return missing_s < MISSING_S ||
             complain("cannot read %s: it is damaged or cut short at %.1f s", mic->path,
                      mic->length_s - missing_s);
    }
    for (int i = 0; i < got * mic->channels; i++) {
      samples[i / mic->channels] += piece[i] / (float)mic->channels;
    }
    samples += got;
    left -= got;
    mic->frames_left -= got;
  }
  return true;
}

#else

const char* mic_file_open(MicFile* mic, const char* path) {
  *mic = (MicFile){.path = path};
  return "sound needs Forebeat Stage, which was left out of this build";
}

void mic_file_close(MicFile* mic) { (void)mic; }

bool mic_file_read(MicFile* mic, float* samples, uint32_t frames) {
  memset(samples, 0, frames * sizeof *samples);
  return complain("cannot read %s in this build", mic->path);
}

#endif
