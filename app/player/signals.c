#include "app/player/signals.h"

#include <stdlib.h>

#include "app/demo/demo_song.h"
#include "app/playback/latency_test.h"

// Well under the backing's peaks, since it may go straight into someone's ears.
static const double TEST_HZ = 440, TEST_PEAK = 0.1, TEST_S = 0.8, TEST_FADE_S = 0.05;
static const double CLICK_GAIN = 0.3;

const TestSignal* signals_test_sound(Signals* signals, double rate_hz) {
  const size_t frames = (size_t)(TEST_S * rate_hz);
  float* sound = signals->test_sound.sound ? NULL : calloc(frames, sizeof *sound);
  for (size_t i = 0; sound && i < frames; i++) {
    const double time_s = (double)i / rate_hz;
    const double edges = fmin(fmin(time_s, TEST_S - time_s) / TEST_FADE_S, 1);
    sound[i] = (float)(TEST_PEAK * edges * sin(2 * M_PI * TEST_HZ * time_s));
  }
  if (sound) signals->test_sound = (TestSignal){.sound = sound, .frames = frames};
  return signals->test_sound.sound ? &signals->test_sound : NULL;
}

const TestSignal* signals_drummer(Signals* signals, double rate_hz) {
  TestSignal* signal = &signals->drummer;
  if (signal->sound) return signal;
  MonoSound sound;
  sequence_free(&signal->midi);
  if (!demo_song_drums(rate_hz, &signal->midi, &sound)) return NULL;
  signal->sound = sound.samples;
  signal->frames = sound.frames;
  return signal;
}

// They are a drum's, since that is what the microphone listens for.
const TestSignal* signals_clicks(Signals* signals, double rate_hz) {
  if (signals->clicks.sound) return &signals->clicks;
  const size_t frames = (size_t)(TEST_LENGTH_S * rate_hz);
  MonoSound sound = {rate_hz, frames, calloc(frames, sizeof(float))};
  Noise noise = {1};
  if (!sound.samples) return NULL;
  for (int click = 0; click < TEST_CLICKS; click++) {
    drum_synth_hit(&sound, latency_test_click_s(click), SNARE, CLICK_GAIN, &noise);
  }
  signals->clicks = (TestSignal){.sound = sound.samples, .frames = frames};
  return &signals->clicks;
}

void signals_free(Signals* signals) {
  free((void*)signals->clicks.sound);
  free((void*)signals->test_sound.sound);
  free((void*)signals->drummer.sound);
  sequence_free(&signals->drummer.midi);
}
