// Writes audio files for the tests, and listens to Forebeat Stage.
#pragma once

#include <sndfile.h>

#include "rig.h"

/// The sample at a time, on a channel from 0.
typedef double (*Wave)(double time_s, int channel);

static inline double plain_tone(double time_s, int channel) {
  return 0.5 * sin(1000 * time_s + channel);
}

typedef struct {
  int format, rate_hz, channels;
  double seconds;
  Wave wave;
} AudioFile;

/// Returns the path.
const char* write_audio(const char* folder, const char* name, AudioFile audio);

typedef struct {
  double rate_hz;
  size_t frames;
  int output;  ///< the one that is `left`, from 0. `right` is the other of its pair
  float *left, *right;
} Sound;

/// Keeps what the rig plays from now on, which must be its start. Call sound_free() after
/// rig_free().
void rig_listen(Rig* rig, Sound* sound);
void sound_free(Sound* sound);

/// The same for each output.
void rig_listen_to_all(Rig* rig, Sound sounds[MOST_OUTPUTS]);
void sounds_free(Sound sounds[MOST_OUTPUTS]);

/// The hook that keeps one Sound, with that as its context.
bool sound_keep(void* context, Host* host, uint32_t frames);

// These look at the left channel.

double sound_peak(const Sound* sound, double from_s, double to_s);
double sound_pitch_hz(const Sound* sound, double from_s, double to_s);

/// The height of a steady sine, whatever else sounds some 40 Hz or more away.
double sound_height(const Sound* sound, double hz, double from_s, double to_s);

/// The largest change of slope from one frame to the next, which shows a click in a low tone.
double sound_roughness(const Sound* sound, double from_s, double to_s);

/// The centre of the energy within 40 ms of a time.
double sound_centre_s(const Sound* sound, double near_s);

bool sounds_equal(const Sound* a, const Sound* b, double until_s);
