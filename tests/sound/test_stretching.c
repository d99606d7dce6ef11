// Low notes and attacks, which pull a stretcher's window in opposite ways.
#include <complex.h>

#include "../support/score.h"
#include "../support/sound.h"

enum { WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_16, BARS = 4 };
static const double HEIGHT = 0.1;
static const double POWER_CHORD[] = {1, 1.5, 2};
static double root_hz;

static double chord(double time_s, int channel) {
  (void)channel;
  double sum = 0;
  for (int i = 0; i < COUNT_OF(POWER_CHORD); i++) {
    sum += HEIGHT * sin(2 * M_PI * POWER_CHORD[i] * root_hz * time_s);
  }
  return sum;
}

// On each beat at 120 BPM.
static double drums(double time_s, int channel) {
  (void)channel;
  const double since_s = fmod(time_s, 0.5);
  return 0.3 * exp(-80 * since_s) *
         (sin(2 * M_PI * 900 * since_s) + sin(2 * M_PI * 5100 * since_s));
}

static double chord_under_drums(double time_s, int channel) {
  return chord(time_s, channel) + drums(time_s, channel);
}

static Rig* played(const char* keys, double bpm, Sound sounds[MOST_OUTPUTS]) {
  const char* folder = scratch_folder();
  write_audio(folder, "chord.wav", (AudioFile){WAV, 48000, 1, 10, chord});
  write_audio(folder, "drums.wav", (AudioFile){WAV, 48000, 1, 10, drums});
  write_audio(folder, "both.wav", (AudioFile){WAV, 48000, 1, 10, chord_under_drums});
  char list[256];
  (void)snprintf(list, sizeof list, "[A]\ntempo = 120\nclick = off\n%s", keys);
  Rig* rig = rig_listed(PLUGIN_STAGE8, folder, list, bpm);
  rig_set(rig, "outputs", OUTPUTS_8);
  rig_listen_to_all(rig, sounds);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, BARS);
  rig_play(rig);
  return rig;
}

static void finish(Rig* rig, Sound* sounds) {
  rig_free(rig);
  sounds_free(sounds);
}

// Over a fifth of a second, which tells apart notes that are 10 Hz from each other.
static double complex partial_at(const Sound* sound, double hz, double from_s) {
  const int frames = (int)(sound->rate_hz / 5);
  const float* samples = sound->left + (size_t)(from_s * sound->rate_hz);
  double complex sum = 0;
  for (int i = 0; i < frames; i += 4) {
    sum += samples[i] * (1 - cos(2 * M_PI * i / frames)) *
           cexp(2 * I * M_PI * hz * i / sound->rate_hz);
  }
  return 8 * sum / frames;
}

TEST(a_low_chord_is_held_alone_under_drums_and_in_another_key) {
  const struct {
    double root_hz, bpm, pitch;
    const char* keys;
  } cases[] = {{40, 120, 1, "clip = chord.wav"},
               {41.2, 128, 1, "clip = both.wav"},
               {55, 110, 1, "clip = both.wav"},
               {82.4, 120, 1, "clip = both.wav"},
               {82.4, 124, exp2(-5.0 / 12), "clip = both.wav\ntranspose = -5"},
               {41.2, 116, exp2(3.0 / 12), "clip = both.wav\ntranspose = 3"}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Sound sounds[MOST_OUTPUTS];
    root_hz = cases[i].root_hz;
    Rig* rig = played(cases[i].keys, cases[i].bpm, sounds);
    double lowest = INFINITY;
    for (int step = 0; step < 300; step++) {
      const double hz = cases[i].pitch * root_hz * POWER_CHORD[step % 3];
      lowest = fmin(lowest, cabs(partial_at(sounds, hz, rig_beat_s(rig, 1) + 0.02 * step)));
    }
    CHECK_BETWEEN(20 * log10(lowest / HEIGHT), -2, 0);
    finish(rig, sounds);
  }
}

// The change from frame to frame, in which a low chord hardly counts.
static double treble_db(const Sound* sound, size_t first, double from_s, double to_s) {
  const float* samples = sound->left + first;
  double sum = 1e-12;
  for (int i = (int)(from_s * sound->rate_hz); i < (int)(to_s * sound->rate_hz); i++) {
    sum += squaref(samples[i] - 2 * samples[i - 1] + samples[i - 2]);
  }
  return 10 * log10(sum);
}

static size_t attack_near(const Sound* sound, double near_s) {
  size_t frame = (size_t)((near_s - 0.05) * sound->rate_hz);
  while (frame + 1 < sound->frames && fabsf(sound->left[frame + 1] - sound->left[frame]) < 0.08) {
    frame++;
  }
  return frame;
}

TEST(equal_attacks_stay_equal_sharp_and_single) {
  const struct {
    double bpm;
    const char* keys;
  } cases[] = {{108, "clip = both.wav"},
               {127, "clip = both.wav"},
               {120, "clip = both.wav\ntranspose = -4"},
               {120, "clip = both.wav\ntranspose = 4"}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Sound sounds[MOST_OUTPUTS];
    root_hz = 110;
    Rig* rig = played(cases[i].keys, cases[i].bpm, sounds);
    const double first_db = treble_db(sounds, attack_near(sounds, rig_beat_s(rig, 1)), 0, 0.01);
    for (int beat = 1; beat < 4 * BARS - 1; beat++) {
      const size_t attack = attack_near(sounds, rig_beat_s(rig, beat));
      CHECK_NEAR(treble_db(sounds, attack, 0, 0.01), first_db, 0.5);
      CHECK_BETWEEN(treble_db(sounds, attack, -0.04, -0.002) - first_db, -120, -30);
      CHECK_BETWEEN(treble_db(sounds, attack, 0.03, 0.08) - first_db, -120, -13);
    }
    finish(rig, sounds);
  }
}

TEST(stems_on_different_outputs_stay_in_phase_whatever_else_each_has) {
  Sound sounds[MOST_OUTPUTS];
  root_hz = 440;
  Rig* rig = played("clip = both.wav\nstem = chord.wav -> 7", 111, sounds);
  for (int beat = 1; beat < 4 * BARS - 1; beat++) {
    const double from_s = rig_beat_s(rig, beat + 0.3);
    CHECK_NEAR(carg(partial_at(&sounds[0], 880, from_s) / partial_at(&sounds[6], 880, from_s)), 0,
               0.01);
  }
  finish(rig, sounds);
}

TEST(at_its_own_tempo_a_recording_comes_out_as_it_is) {
  Sound sounds[MOST_OUTPUTS];
  root_hz = 82.4;
  Rig* rig = played("clip = both.wav\nfollow = off", 120, sounds);
  const size_t attack = attack_near(sounds, rig_beat_s(rig, 4));
  double worst = 0;
  for (int i = 1; i < 4 * 48000; i++) {
    worst =
        fmax(worst, fabs(sounds->left[attack + (size_t)i] - chord_under_drums(2 + i / 48000.0, 0)));
  }
  CHECK_BETWEEN(worst, 0, 1e-3);
  finish(rig, sounds);
}

TEST(a_start_that_nobody_could_foresee_is_heard_within_a_twentieth_of_a_second) {
  const char* folder = scratch_folder();
  Sound sound;
  root_hz = 440;
  write_audio(folder, "chord.wav", (AudioFile){WAV, 48000, 1, 4, chord});
  Rig* rig = rig_listed(PLUGIN_STAGE, folder, "[A]\ntempo = 120\nclip = chord.wav", 120);
  rig_listen(rig, &sound);
  rig_until(rig, 1);
  rig_press(rig, "beat_one");
  rig_until(rig, 2);
  CHECK_BETWEEN(sound_peak(&sound, 1.04, 1.05), 2 * HEIGHT, 3 * HEIGHT);
  rig_free(rig);
  sound_free(&sound);
}
