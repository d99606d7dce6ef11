#include "app/demo/demo_song.h"

#include <stdlib.h>
#include <string.h>

#include "app/render/wav.h"
#include "base/numbers.h"
#include "system/safe_file.h"

enum { BPM = 112, RATE_HZ = 32000, STEPS_A_BAR = 8, BARS = 21 };
static const double STEP_S = 30.0 / BPM, RING_S = 3;
static const float DRUMS_GAIN = 0.5F;

const char DEMO_KEYS[] =
    "tempo = 112\n"
    "meter = 4/4\n"
    "anchor = off\n"
    "then = wait\n"
    "sections = Verse 1, Chorus 9, Out 17\n"
    "notes = The drummer speeds up in the chorus and slows down at the end. The backing follows.";

// A chord a bar, as a bass note and three above it.
static const int CHORDS[][4] = {
    {33, 57, 60, 64}, {29, 57, 60, 65}, {36, 55, 60, 64}, {31, 55, 59, 62}};
static const char CHANGES[BARS + 1] = "012301232301230311330";

// clang-format off
static const Rhythm INTO_CHORUS = {4, {{SNARE, "....X..xXxXx...."},
                                       {TOM,   "............XxXx"},
                                       {HAT,   "x.x.x.x........."},
                                       {KICK,  "X.....x........."}}};
// clang-format on

// A struck string: the higher a partial, the sooner it dies.
static void pluck(float* sound, int step, int key, double steps, double level) {
  enum { PARTIALS = 5 };
  const double turn = 2 * M_PI * 440 * exp2((key - 69) / 12.0) / RATE_HZ;
  const size_t frames = (size_t)(steps * STEP_S * RATE_HZ);
  sound += lround(step * STEP_S * RATE_HZ);
  for (size_t i = 0; i < frames; i++) {
    const double time_s = (double)i / RATE_HZ;
    const double edges = fmin(fmin(time_s, (double)(frames - i) / RATE_HZ) / 0.004, 1);
    const double fading = exp(-1.5 * time_s);
    double height = level * edges;
    for (int partial = 1; partial <= PARTIALS; partial++) {
      height *= fading;
      sound[i] += (float)(height / partial * sin(turn * partial * (double)i));
    }
  }
}

static void compose_bar(float* sound, int bar) {
  const int* chord = CHORDS[CHANGES[bar] - '0'];
  const bool is_chorus = bar >= 8 && bar < 16;
  const bool is_last = bar == BARS - 1;
  for (int step = 0; step < (is_last ? 1 : STEPS_A_BAR); step++) {
    const int at = bar * STEPS_A_BAR + step;
    pluck(sound, at, chord[0] + (is_chorus && step % 2 ? 12 : 0), is_last ? STEPS_A_BAR : 0.85,
          0.09);
    for (int note = 1; step % 3 == 0 && note <= 3; note++) {
      pluck(sound, at, chord[note], is_last ? STEPS_A_BAR : step == 6 ? 2 : 3, 0.045);
    }
    if (is_chorus) pluck(sound, at, chord[1 + step % 3] + 12, 1, 0.04);
  }
}

bool demo_song_write(const char* path, Error* error) {
  const uint32_t frames = (uint32_t)(BARS * STEPS_A_BAR * STEP_S * RATE_HZ);
  float* sound = calloc(frames + RATE_HZ, sizeof *sound);
  SafeFile safe = {0};
  const bool opened = sound && safe_file_open(&safe, path, error);
  for (int bar = 0; opened && bar < BARS; bar++) compose_bar(sound, bar);
  if (opened) wav_begin(safe.file, RATE_HZ, 1, frames);
  for (uint32_t i = 0; opened && i < frames; i++) wav_add_sample(safe.file, sound[i]);
  free(sound);
  return safe_file_close(&safe, opened, error);
}

// Each drum is synthesised once, since doing so for every stroke would keep the user waiting.
static bool add_drum(MonoSound* sound, const Sequence* midi, int note) {
  const size_t frames = (size_t)(RING_S * sound->rate_hz);
  MonoSound drum = {sound->rate_hz, frames, calloc(frames, sizeof(float))};
  if (!drum.samples) return false;
  Noise noise = noise_seeded(1);
  drum_synth_hit(&drum, 0, note, DRUMS_GAIN, &noise);
  while (drum.frames && drum.samples[drum.frames - 1] == 0) drum.frames--;
  for (const Event* event = midi->events; event != sequence_end(midi); event++) {
    const Message message = event_message(midi, event);
    if (!is_note_on(message) || message.data1 != note) continue;
    float* at = sound->samples + (size_t)(event->time_s * sound->rate_hz);
    const float gain = squaref((float)message.data2 / 127);
    for (size_t i = 0; i < drum.frames; i++) at[i] += gain * drum.samples[i];
  }
  free(drum.samples);
  return true;
}

bool demo_song_drums(double rate_hz, Sequence* midi, MonoSound* sound) {
  Drummer drummer = drummer_make(BPM, 1);
  drummer_count_in(&drummer, 4, STICKS);
  drummer_play(&drummer, &ROCK, 7);
  drummer_play(&drummer, &INTO_CHORUS, 1);
  drummer_hit(&drummer, drummer.now_s, CRASH, 90);
  drummer_ramp(&drummer, &ROCK, 5, 126);
  drummer_play(&drummer, &ROCK, 3);
  drummer_ramp(&drummer, &ROCK, 4, 102);
  drummer_play(&drummer, &STOP, 1);
  *midi = *drummer_finish(&drummer);
  const size_t frames = (size_t)((drummer.now_s + RING_S) * rate_hz);
  *sound = (MonoSound){rate_hz, frames, calloc(frames, sizeof(float))};
  static const int KIT[] = {STICKS, KICK, SNARE, HAT, TOM, CRASH};
  bool made = sound->samples != NULL;
  for (int i = 0; made && i < COUNT_OF(KIT); i++) made = add_drum(sound, midi, KIT[i]);
  if (!made) free(sound->samples);
  return made;
}
