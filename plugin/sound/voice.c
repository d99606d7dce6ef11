#include "sound/voice.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

static const float PEAK = 0.35F;
static const double FADE_FRAMES = 0.015 * SPEECH_RATE_HZ;
static const double TAIL_FRAMES = 0.15 * SPEECH_RATE_HZ;  // of a name, that can be done without

void voice_say(CueVoice* voice, SpokenWord word, bool is_number, float gain, double beat_in_s) {
  const double at = (VOWEL_S - beat_in_s) * SPEECH_RATE_HZ;
  const Saying* last = &voice->words[voice->newest];
  if (is_number && !last->is_number && last->frames - (last->at - at) > TAIL_FRAMES) return;
  voice->newest = !voice->newest;
  Saying* saying = &voice->words[voice->newest];
  memcpy(saying->samples, word.samples, (size_t)word.frames);
  saying->frames = word.frames;
  saying->at = at;
  saying->gain = PEAK * gain;
  saying->is_number = is_number;
}

static float sample_of(const Saying* saying, int frame) {
  return frame >= 0 && frame < saying->frames ? spoken_sample(saying->samples[frame]) : 0;
}

// By a cubic through four samples.
static float sound_of(const Saying* saying) {
  if (saying->at < 0 || saying->at >= saying->frames) return 0;
  const int frame = (int)saying->at;
  const float x = (float)(saying->at - frame);
  const float a = sample_of(saying, frame - 1);
  const float b = sample_of(saying, frame);
  const float c = sample_of(saying, frame + 1);
  const float d = sample_of(saying, frame + 2);
  return saying->gain *
         (b + x / 2 * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a))));
}

void voice_render(CueVoice* voice, double rate_hz, float* left, float* right, uint32_t frames) {
  Saying* newer = &voice->words[voice->newest];
  Saying* older = &voice->words[!voice->newest];
  for (uint32_t i = 0; i < frames && newer->at < newer->frames; i++) {
    const float kept = (float)clamp(1 - newer->at / FADE_FRAMES, 0, 1);
    const float sample = sound_of(newer) + kept * sound_of(older);
    left[i] += sample;
    right[i] += sample;
    newer->at += SPEECH_RATE_HZ / rate_hz;
    older->at += SPEECH_RATE_HZ / rate_hz;
  }
}
