#include "sound.h"

#include <complex.h>
#include <stdlib.h>

const char* write_audio(const char* folder, const char* name, AudioFile audio) {
  const char* path = scratch_path(folder, name);
  SF_INFO info = {.samplerate = audio.rate_hz, .channels = audio.channels, .format = audio.format};
  SNDFILE* file = sf_open(path, SFM_WRITE, &info);
  if (!file) abort();
  enum { PIECE = 1024, MOST_CHANNELS = 9 };
  const long frames = lround(audio.seconds * audio.rate_hz);
  for (long done = 0; done < frames; done += PIECE) {
    double piece[PIECE * MOST_CHANNELS];
    const int count = (int)fmin(PIECE, (double)(frames - done));
    for (int i = 0; i < count * audio.channels; i++) {
      const long frame = done + i / audio.channels;
      piece[i] = audio.wave((double)frame / audio.rate_hz, i % audio.channels);
    }
    sf_writef_double(file, piece, count);
  }
  CHECK(!sf_close(file));
  return path;
}

bool sound_keep(void* context, Host* host, uint32_t frames) {
  enum { STEP = 1 << 20 };
  Sound* sound = context;
  const size_t room = ((sound->frames + frames) / STEP + 1) * STEP;
  if (!sound->left || room > (sound->frames / STEP + 1) * STEP) {
    sound->left = realloc(sound->left, room * sizeof(float));
    sound->right = realloc(sound->right, room * sizeof(float));
    if (!sound->left || !sound->right) abort();
  }
  memcpy(sound->left + sound->frames, host->out[sound->output], frames * sizeof(float));
  memcpy(sound->right + sound->frames, host->out[sound->output ^ 1], frames * sizeof(float));
  sound->frames += frames;
  return true;
}

void rig_listen(Rig* rig, Sound* sound) {
  *sound = (Sound){.rate_hz = rig->host->rate_hz};
  rig->offline.after = sound_keep;
  rig->offline.context = sound;
}

void sound_free(Sound* sound) {
  free(sound->left);
  free(sound->right);
}

static bool keep_all(void* context, Host* host, uint32_t frames) {
  for (int i = 0; i < MOST_OUTPUTS; i++) sound_keep((Sound*)context + i, host, frames);
  return true;
}

void rig_listen_to_all(Rig* rig, Sound sounds[MOST_OUTPUTS]) {
  for (int i = 0; i < MOST_OUTPUTS; i++) {
    sounds[i] = (Sound){.rate_hz = rig->host->rate_hz, .output = i};
  }
  rig->offline.after = keep_all;
  rig->offline.context = sounds;
}

void sounds_free(Sound sounds[MOST_OUTPUTS]) {
  for (int i = 0; i < MOST_OUTPUTS; i++) sound_free(&sounds[i]);
}

static size_t frame_at(const Sound* sound, double time_s) {
  return (size_t)clamp(round(time_s * sound->rate_hz), 2, (double)sound->frames);
}

double sound_peak(const Sound* sound, double from_s, double to_s) {
  double peak = 0;
  for (size_t i = frame_at(sound, from_s); i < frame_at(sound, to_s); i++) {
    peak = isnan(sound->left[i]) ? INFINITY : fmax(peak, fabsf(sound->left[i]));
  }
  return peak;
}

double sound_pitch_hz(const Sound* sound, double from_s, double to_s) {
  double first = 0;
  double last = 0;
  int cycles = -1;
  for (size_t i = frame_at(sound, from_s); i < frame_at(sound, to_s); i++) {
    const double before = sound->left[i - 1];
    if (before >= 0 || sound->left[i] < 0) continue;
    last = (double)i - sound->left[i] / (sound->left[i] - before);
    if (!++cycles) first = last;
  }
  return cycles > 0 ? cycles * sound->rate_hz / (last - first) : 0;
}

double sound_height(const Sound* sound, double hz, double from_s, double to_s) {
  const double window_s = 0.05;
  const size_t frames = (size_t)(window_s * sound->rate_hz);
  double total = 0;
  int windows = 0;
  for (size_t first = frame_at(sound, from_s); first + frames <= frame_at(sound, to_s);
       first += frames) {
    double complex sum = 0;
    for (size_t i = 0; i < frames; i++) {
      const double share = (double)i / (double)frames;
      sum += sound->left[first + i] * (1 - cos(2 * M_PI * share)) *
             cexp(2 * I * M_PI * hz * window_s * share);
    }
    total += 2 * cabs(sum) / (double)frames;
    windows++;
  }
  return windows ? total / windows : NAN;
}

double sound_roughness(const Sound* sound, double from_s, double to_s) {
  double most = 0;
  for (size_t i = frame_at(sound, from_s); i < frame_at(sound, to_s); i++) {
    most = fmax(most, fabsf(sound->left[i] - 2 * sound->left[i - 1] + sound->left[i - 2]));
  }
  return most;
}

double sound_centre_s(const Sound* sound, double near_s) {
  double moment = 0;
  double energy = 0;
  for (size_t i = frame_at(sound, near_s - 0.04); i < frame_at(sound, near_s + 0.04); i++) {
    moment += (double)i * squaref(sound->left[i]);
    energy += squaref(sound->left[i]);
  }
  return energy > 0.01 ? moment / energy / sound->rate_hz : INFINITY;
}

bool sounds_equal(const Sound* a, const Sound* b, double until_s) {
  const size_t frames = (size_t)(until_s * a->rate_hz);
  bool equal = a->frames >= frames && b->frames >= frames;
  for (size_t i = 0; equal && i < frames; i++) {
    equal = a->left[i] == b->left[i] && a->right[i] == b->right[i];
  }
  return equal;
}
