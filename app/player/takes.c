#include "app/player/takes.h"

#include <stdlib.h>

#include "app/demo/demo_song.h"

// Well under the backing's peaks, since it may go straight into someone's ears.
static const double TEST_HZ = 440, TEST_PEAK = 0.1, TEST_S = 0.8, TEST_FADE_S = 0.05;

const TestSignal* takes_test_sound(Takes* takes, double rate_hz) {
  const size_t frames = (size_t)(TEST_S * rate_hz);
  float* sound = takes->test_sound.sound ? NULL : calloc(frames, sizeof *sound);
  for (size_t i = 0; sound && i < frames; i++) {
    const double time_s = (double)i / rate_hz;
    const double edges = fmin(fmin(time_s, TEST_S - time_s) / TEST_FADE_S, 1);
    sound[i] = (float)(TEST_PEAK * edges * sin(2 * M_PI * TEST_HZ * time_s));
  }
  if (sound) takes->test_sound = (TestSignal){.sound = sound, .frames = frames};
  return takes->test_sound.sound ? &takes->test_sound : NULL;
}

const TestSignal* takes_drummer(Takes* takes, double rate_hz) {
  TestSignal* take = &takes->drummer;
  if (take->sound) return take;
  MonoSound sound;
  sequence_free(&take->midi);
  if (!demo_song_drums(rate_hz, &take->midi, &sound)) return NULL;
  take->sound = sound.samples;
  take->frames = sound.frames;
  return take;
}

void takes_free(Takes* takes) {
  free((void*)takes->test_sound.sound);
  free((void*)takes->drummer.sound);
  sequence_free(&takes->drummer.midi);
}
